// The registers of the encoder chips, from their data sheets.
#pragma once
#include "wires.h"

struct chip {
  enum chip_kind kind;
  s32 shaft;
  s32 origin;  // LS7366R
  u8 mdr0, mdr1, status;
  u16 answer;  // AS5048A: what the next frame will carry
  bool error;
  u8 pointer;  // AS5600
};

// Turns the chip's shaft. A chip of another kind than before has just been powered up.
void chip_update(struct chip *chip, enum chip_kind kind, s32 shaft);

// One chip-select frame, in place.
void chip_spi_frame(struct chip *chip, unsigned mode, u8 *bytes, unsigned length);

// One I2C message. Returns whether the chip acknowledged it.
bool chip_i2c_message(struct chip *chip, u16 address, bool read, u8 *bytes, unsigned length);
