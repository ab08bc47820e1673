// The spectrum of 16 ms of audio, by a fast Hartley transform in 16-bit integers: for real samples it takes half the
// memory of an FFT. Samples of 8 bits cannot overflow it.
#pragma once
#include "Audio.h"

class Spectrum {
public:
    static const uint8_t Size = 128;
    static constexpr float BinHz = (float)RateHz / Size;

    // The power that noise of unit density gives a bin: the transform's 2, the window's 4 * Size / 2, and half the rate.
    static constexpr float NoiseGain = 2.0f * 4 * Size / 2 * RateHz / 2;

    static void begin() {
        for (uint8_t i = 0; i <= Size / 2; i++)
            sines[i] = min(255, (int)(256 * sin(PI * i / Size) + 0.5f));
    }

    // Of the samples from this one on, under a sine window.
    explicit Spectrum(uint16_t first) {
        for (uint8_t i = 0, reversed = 0; i < Size; i++) {
            values[reversed] = (Audio::at(first + i) * sine(i) + 64) >> 7;
            for (uint8_t bit = Size / 2; bit && !((reversed ^= bit) & bit); bit >>= 1) {}
        }
        for (uint8_t half = 1; half < Size; half *= 2)
            join(half);
    }

    uint32_t power(uint8_t bin) const { return square(values[bin]) + square(values[Size - bin]); }

private:
    static uint8_t sines[Size / 2 + 1];
    int16_t values[Size];

    // 256 sin(pi i / Size), up to half a turn.
    static uint8_t sine(uint8_t i) { return sines[i <= Size / 2 ? i : Size - i]; }

    static int32_t square(int16_t value) { return (int32_t)value * value; }

    // value * share / 256, by two of the processor's 8-bit multiplications.
    static int16_t times(int16_t value, uint8_t share) {
        return (int8_t)(value >> 8) * share + (uint8_t)((uint8_t)value * (uint16_t)share >> 8);
    }

    static void butterfly(int16_t *low, int16_t *high, int16_t turned) {
        const int16_t value = *low;
        *high = value - turned;
        *low = value + turned;
    }

    // Makes transforms of twice this length from each pair of neighbours.
    __attribute__((flatten, noinline)) void join(uint8_t half) {
        for (uint8_t i = 0; i < Size; i += 2 * half)
            butterfly(values + i, values + i + half, values[i + half]);
        for (uint8_t i = half / 2; half > 1 && i < Size; i += 2 * half)
            butterfly(values + i, values + i + half, values[i + half]);
        const uint8_t step = Size / half;
        for (uint8_t k = 1, angle = step; k < half / 2; k++, angle += step) {
            const uint8_t s = sines[angle], c = sines[Size / 2 - angle];
            for (uint8_t i = k, j = half - k; i < Size; i += 2 * half, j += 2 * half) {
                const int16_t a = values[(uint8_t)(i + half)], b = values[(uint8_t)(j + half)];
                butterfly(values + i, values + (uint8_t)(i + half), times(a, c) + times(b, s));
                butterfly(values + j, values + (uint8_t)(j + half), times(a, s) - times(b, c));
            }
        }
    }
};

uint8_t Spectrum::sines[];
