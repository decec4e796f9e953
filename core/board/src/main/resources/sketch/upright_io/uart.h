// The serial line: 500,000 baud, 8 data bits, no parity and 1 stop bit.
#pragma once

#include <avr/interrupt.h>

namespace uart {

constexpr uint32_t BAUD = 500000;

// A power of two. It is small, so that no request can wait long enough to be stale.
constexpr uint8_t CAPACITY = 64;

static volatile uint8_t received[CAPACITY];
static volatile uint8_t head;
static volatile uint8_t tail;

inline void begin() {
  // A bootloader may have left the double-speed bit set.
  UCSR0A = 0;
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
  UBRR0 = F_CPU / 16 / BAUD - 1;
  UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
}

inline bool available() { return head != tail; }

inline uint8_t read() {
  const uint8_t value = received[tail];
  tail = (tail + 1) & (CAPACITY - 1);
  return value;
}

inline void write(uint8_t value) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = value;
}

}  // namespace uart

// A byte that finds no room is dropped, and its frame then fails the checksum.
ISR(USART_RX_vect) {
  using namespace uart;
  const uint8_t at = head;
  received[at] = UDR0;
  const uint8_t next = (at + 1) & (CAPACITY - 1);
  if (next != tail) {
    head = next;
  }
}
