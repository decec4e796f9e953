/* Added to the linker's own script: start.S copies no initial values and runs no constructors. */
ASSERT(SIZEOF(.data) == 0, "a variable does not start at zero; keep constants in PROGMEM")
ASSERT(__ctors_start == __ctors_end, "a variable needs a constructor")
