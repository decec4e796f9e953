// What the plant and the header tell each other: a write of /dev/pi-header carries the inputs,
// and a read the outputs.
#pragma once
#include <linux/types.h>

enum chip_kind { NO_CHIP, LS7366R, AS5048A, AS5600 };

// Where a chip can sit: SPI 0.0, SPI 0.1 and I2C bus 1.
enum { SELECT_0, SELECT_1, I2C_1, SOCKETS };

struct header_inputs {
  __u64 grounded;  // by GPIO number: the pins that a switch or an open collector pulls low
  struct {
    __s32 kind;
    __s32 count;  // of the chip's shaft, not wrapped
  } sockets[SOCKETS];
};

struct header_outputs {
  __u64 driven;  // by GPIO number
  __u64 high;
  __u32 duty_ns[2];  // 0 while a channel is off
  __u32 period_ns[2];
};
