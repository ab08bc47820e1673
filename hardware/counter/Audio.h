// Samples A0 at 8 kHz and keeps the last 128 ms, so that a beep can be measured from its start after it has been noticed.
// The count of samples is the counter's clock.
#pragma once
#include <Arduino.h>
#include <util/atomic.h>

const uint16_t RateHz = 8000;
const float FullScale = 128;

namespace Audio {

// Eight bits of each sample are kept: a radio's hiss is far louder than the two that are not.
const uint16_t Kept = 1024;

volatile int8_t ring[Kept];
volatile uint32_t count;
volatile uint8_t lowest = 255, highest;

void begin() {
    // A0 against the internal 1.1 V, which suits a headphone jack and is quieter than USB's 5 V. A conversion waits for the
    // ADC's own clock; at 500 kHz that shifts a sample by 2 us at most, and eight bits are still good.
    DIDR0 = _BV(ADC0D);
    ADMUX = _BV(REFS1) | _BV(REFS0) | _BV(ADLAR);
    ADCSRA = _BV(ADEN) | _BV(ADPS2) | _BV(ADPS0);

    // The reference has a capacitor to charge, and the first interrupt needs a sample.
    delay(10);
    ADCSRA |= _BV(ADSC);
    delay(1);

    // From here on Timer 1 is the only interrupt, so that nothing delays it. That stops millis() and delay().
    TIMSK0 = 0;
    TCCR1A = 0;
    TCCR1B = _BV(WGM12) | _BV(CS10);
    OCR1A = F_CPU / RateHz - 1;
    TCNT1 = 0;
    TIMSK1 = _BV(OCIE1A);
}

inline uint32_t now() {
    uint32_t copy;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { copy = count; }
    return copy;
}

// The clock starts again from zero after six days.
inline uint32_t milliseconds(uint32_t sample) { return sample / (RateHz / 1000); }

inline bool isBefore(uint32_t one, uint32_t other) { return (int32_t)(one - other) < 0; }

inline uint32_t later(uint32_t one, uint32_t other) { return isBefore(one, other) ? other : one; }

// The earliest sample that will still be there in 16 ms.
inline uint32_t oldest() { return now() - Kept + 128; }

// It does not sleep: by the data sheet, that starts a conversion out of turn. The spare register shows a simulator the idle time.
inline void waitUntil(uint32_t sample) {
    GPIOR0 = 1;
    while (isBefore(now(), sample)) {}
    GPIOR0 = 0;
}

inline int8_t at(uint16_t sample) { return ring[sample % Kept]; }

// Takes out the pin's bias, and cuts an engine's clicks to four times the size of the last 4 ms. A loud beep lifts that
// limit within a few milliseconds.
inline int8_t tame(uint8_t level) {
    static uint16_t bias = 128u << 8, size; // both in 256ths of a step
    const int16_t swing = level - (bias >> 8);
    bias += swing;
    const uint8_t limit = min(size / 64 + 2, 127u);
    const int8_t sample = constrain(swing, -limit, limit);
    size += abs(sample) * 8 - size / 32;
    return sample;
}

// Half of the swing since the last call; 100 if either end of the range was touched.
uint8_t takePeakPercent() {
    uint8_t low, high;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
        low = lowest, high = highest;
        lowest = 255, highest = 0;
    }
    return low == 0 || high == 255 ? 100 : (high - low) * 100 / 256;
}

}

ISR(TIMER1_COMPA_vect) {
    const uint8_t level = ADCH;
    ADCSRA |= _BV(ADSC);
    const uint32_t sample = Audio::count;
    Audio::ring[sample % Audio::Kept] = Audio::tame(level);
    Audio::count = sample + 1;
    if (level < Audio::lowest)
        Audio::lowest = level;
    if (level > Audio::highest)
        Audio::highest = level;
}
