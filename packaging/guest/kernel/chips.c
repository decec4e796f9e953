#include "chips.h"

#include <linux/bitops.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

enum { POWER_LOST = 0x04, PARITY = 1 << 15, ERROR = 1 << 14, MAGNET_FOUND = 0x20 };

void chip_update(struct chip *chip, enum chip_kind kind, s32 shaft) {
  if (kind != chip->kind) {
    *chip = (struct chip){.kind = kind, .origin = shaft, .status = POWER_LOST};
  }
  chip->shaft = shaft;
}

static void ls7366r_frame(struct chip *chip, u8 *bytes, unsigned length) {
  u8 instruction = bytes[0], operand = length > 1 ? bytes[1] : 0;
  unsigned width = 1, i;
  u32 answer = 0;

  switch (instruction) {
    case 0x20:
      chip->origin = chip->shaft;
      break;
    case 0x30:
      chip->status = 0;
      break;
    case 0x48:
      answer = chip->mdr0;
      break;
    case 0x50:
      answer = chip->mdr1;
      break;
    case 0x60:
      // Only the mode that counts all four edges is modelled.
      answer = (chip->mdr0 & 3) == 3 ? chip->shaft - chip->origin : 0;
      width = 4 - (chip->mdr1 & 3);
      break;
    case 0x70:
      answer = chip->status;
      break;
    case 0x88:
      chip->mdr0 = operand;
      break;
    case 0x90:
      chip->mdr1 = operand;
      break;
  }
  memset(bytes, 0, length);
  for (i = 1; i < length && i <= width; i++) bytes[i] = answer >> 8 * (width - i);
}

static u16 as5048a_register(struct chip *chip, u16 address) {
  switch (address) {
    case 0x3FFF:
      return chip->shaft & 0x3FFF;
    case 0x3FFE:
      return 0x1000;  // the field's magnitude
    case 0x3FFD:
      return 0x0180;  // ready, with the gain in the middle of its range
    case 0x0001:
      chip->error = false;
  }
  return 0;
}

static void as5048a_frame(struct chip *chip, u8 *bytes, unsigned length) {
  u16 command = length == 2 ? bytes[0] << 8 | bytes[1] : 1;

  memset(bytes, 0, length);
  bytes[0] = chip->answer >> 8;
  if (length > 1) bytes[1] = chip->answer;
  chip->error |= hweight16(command) % 2;
  chip->answer = hweight16(command) % 2 ? 0 : as5048a_register(chip, command & 0x3FFF);
  chip->answer |= chip->error ? ERROR : 0;
  chip->answer |= hweight16(chip->answer) % 2 ? PARITY : 0;
}

// In the wrong mode a chip understands nothing, and the line stays low.
void chip_spi_frame(struct chip *chip, unsigned mode, u8 *bytes, unsigned length) {
  if (chip->kind == LS7366R && mode == SPI_MODE_0) {
    ls7366r_frame(chip, bytes, length);
  } else if (chip->kind == AS5048A && mode == SPI_MODE_1) {
    as5048a_frame(chip, bytes, length);
  } else {
    memset(bytes, 0, length);
  }
}

static u8 as5600_register(const struct chip *chip, u8 address) {
  switch (address) {
    case 0x0B:
      return MAGNET_FOUND;
    case 0x0C:
    case 0x0E:
      return chip->shaft >> 8 & 0x0F;
    case 0x0D:
    case 0x0F:
      return chip->shaft;
  }
  return 0;
}

bool chip_i2c_message(struct chip *chip, u16 address, bool read, u8 *bytes, unsigned length) {
  unsigned i;

  if (chip->kind != AS5600 || address != 0x36) return false;
  if (!read && length > 0) chip->pointer = bytes[0];
  for (i = 0; read && i < length; i++) bytes[i] = as5600_register(chip, chip->pointer++);
  // A write to a register can burn the chip, so none is accepted.
  return read || length <= 1;
}
