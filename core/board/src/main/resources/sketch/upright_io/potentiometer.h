// A potentiometer's wiper on A2, between ground and 5 V.
#pragma once

#include <avr/interrupt.h>
#include <util/atomic.h>

namespace potentiometer {

// 16 conversions of 10 bits take 1.7 ms, and their sum is cut to 12 bits.
constexpr uint8_t CONVERSIONS = 16;

static uint16_t sum;
static uint8_t summed;
static volatile uint16_t latest;

inline void begin() {
  DIDR0 = _BV(ADC2D);
  ADMUX = _BV(REFS0) | 2;
  ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADIE) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);
}

// From 0 at ground to 4092 at the supply.
inline uint16_t read() {
  uint16_t value;
  ATOMIC_BLOCK(ATOMIC_FORCEON) { value = latest; }
  return value;
}

}  // namespace potentiometer

// An encoder's edge may interrupt this. It cannot interrupt itself: it starts the next conversion.
ISR(ADC_vect, ISR_NOBLOCK) {
  using namespace potentiometer;
  sum += ADC;
  if (++summed == CONVERSIONS) {
    latest = sum >> 2;
    sum = 0;
    summed = 0;
  }
  ADCSRA |= _BV(ADSC);
}
