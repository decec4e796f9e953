// The one parameter of a Pi's pin driver that `check` reads. It is built under each driver's name.
#include <linux/module.h>

static bool persist_gpio_outputs = true;
module_param(persist_gpio_outputs, bool, 0444);

MODULE_DESCRIPTION("A stand-in for a Raspberry Pi's pin driver, for tests");
MODULE_LICENSE("Dual MIT/GPL");
