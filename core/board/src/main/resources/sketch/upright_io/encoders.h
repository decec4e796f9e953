// Two A/B encoders, counted on every edge: the first on D2 and D3, the second on A0 and A1.
#pragma once

#include <avr/interrupt.h>
#include <util/atomic.h>
#include <util/delay.h>

namespace encoders {

// The bits of Counter::status().
constexpr uint8_t HAS_ORIGIN = 1;
constexpr uint8_t MISSED = 2;

// An encoder whose A is bit A_BIT of a port, and whose B is the next bit.
template <uint8_t A_BIT>
class Counter {
 public:
  static constexpr uint8_t A = 1 << A_BIT;
  static constexpr uint8_t B = A << 1;

  void begin(uint8_t port) { levels = port & (A | B); }

  // For the interrupt, whose length sets the highest rate. So it counts in only 16 bits.
  __attribute__((always_inline)) void follow(uint8_t port) {
    const uint8_t before = levels;
    const uint8_t now = port & (A | B);
    levels = now;
    const uint8_t changed = now ^ before;
    if (changed == (A | B)) {
      flags = MISSED;
    } else if (changed != 0) {
      // As the count rises, AB goes 00, 10, 11, 01: the new A always differs from the old B.
      steps += (static_cast<uint8_t>(now << 1) ^ before) & B ? 1 : -1;
    }
  }

  // Extends the count to 32 bits. The watchdog allows too little time for 16 to overflow.
  uint32_t count() {
    uint16_t now;
    ATOMIC_BLOCK(ATOMIC_FORCEON) { now = steps; }
    total += static_cast<int16_t>(now - static_cast<uint16_t>(total));
    return total;
  }

  uint8_t status() const { return flags; }

  void setOrigin() {
    ATOMIC_BLOCK(ATOMIC_FORCEON) {
      steps = 0;
      flags = HAS_ORIGIN;
    }
    total = 0;
  }

 private:
  uint8_t levels;
  volatile uint8_t flags;
  volatile uint16_t steps;
  uint32_t total;
};

static Counter<PD2> first;
static Counter<PC0> second;

inline void begin() {
  // Pull-ups, for encoders with open collectors.
  PORTD |= first.A | first.B;
  PORTC |= second.A | second.B;
  _delay_us(100);
  EICRA = _BV(ISC00) | _BV(ISC10);
  PCMSK1 = second.A | second.B;
  first.begin(PIND);
  second.begin(PINC);
  EIMSK = _BV(INT0) | _BV(INT1);
  PCICR = _BV(PCIE1);
}

inline void accumulate() {
  first.count();
  second.count();
}

}  // namespace encoders

// These two go before every other interrupt, so the first encoder is the one for the cart.
ISR(INT0_vect) {
  encoders::first.follow(PIND);
  // At a high rate they would keep the second waiting, and four missed edges look like none.
  if (PCIFR & _BV(PCIF1)) {
    encoders::second.follow(PINC);
  }
}

ISR(INT1_vect, ISR_ALIASOF(INT0_vect));

ISR(PCINT1_vect) { encoders::second.follow(PINC); }
