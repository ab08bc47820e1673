// Watches 300 to 2500 Hz for a tone that stands out. Each bin is held against its own noise, so hum, a steady whistle and
// the shape of the radio's filter count for nothing; and against all the others, so a click does not either.
#pragma once
#include "Spectrum.h"

struct Sighting {
    uint32_t from;      // a sample from before the tone began
    uint32_t noticed;   // and one by which it had
    float pitchHz;      // good to about 10 Hz
    float noiseDensity; // around that pitch, in squared steps of the ADC for each hertz
};

class BeepSearch {
public:
    void begin() { Spectrum::begin(); }

    // Looks at the next 8 ms. True when it has sighted a tone.
    __attribute__((noinline)) bool step(Sighting &sighting) {
        listen();
        if (learned < LearningSteps) {
            learn();
            return false;
        }
        if (!standsOut()) {
            followNoise();
            return false;
        }

        sighting.noticed = next + Hop;
        for (uint8_t i = 0; i < ConfirmingSteps; i++)
            listen();
        standsOut();
        sighting.from = Audio::later(Audio::later(sighting.noticed - LookBack, resumed), Audio::oldest());
        sighting.pitchHz = (FirstBin + best + peakOffset()) * Spectrum::BinHz;
        sighting.noiseDensity = 1 / (weights[best] * Spectrum::NoiseGain);
        return true;
    }

    // Goes on behind a tone that has been dealt with.
    void resumeAt(uint32_t sample) {
        next = resumed = Audio::later(next, sample);
        memset(levels, 0, sizeof levels);
        settling = SettlingSteps;
    }

    // The tone that was sighted last does not end: it is part of the background from now on.
    void takeForNoise() {
        for (uint8_t i = 0; i < Bins; i++)
            weights[i] = min(weights[i], 1.0f / max(levels[i], Quietest));
    }

    // The geometric mean over the band, which a whistle hardly moves.
    float noiseDensity() const {
        float sum = 0;
        for (uint8_t i = 0; i < Bins; i++)
            sum += log(weights[i]);
        return exp(-sum / Bins) / Spectrum::NoiseGain;
    }

private:
    static const uint8_t FirstBin = 4, Bins = 38, Hop = Spectrum::Size / 2;
    static const uint8_t LearningSteps = 48, SettlingSteps = 8, ConfirmingSteps = 4, NoiseStride = 4;
    static const uint16_t LookBack = 7 * Hop;

    // Noise alone passes this every few seconds; CrossingTimer then finds no steady tone in it.
    static constexpr float Threshold = 3.8f;

    // The noise follows within about a second.
    static constexpr float NoiseRate = 1.0f / 32;

    // Twice the power that rounding to 8 bits leaves in a bin: behind a closed squelch there is no other noise.
    static const uint32_t Quietest = 100;

    uint32_t levels[Bins]; // power, smoothed over some 30 ms
    float weights[Bins];   // one over the power of the noise
    uint32_t next, resumed;
    uint8_t learned, settling, turn, best;

    void listen() {
        next = Audio::later(next, Audio::oldest());
        Audio::waitUntil(next + Spectrum::Size);
        const Spectrum spectrum(next);
        for (uint8_t i = 0; i < Bins; i++)
            levels[i] += spectrum.power(FirstBin + i) / 4 - levels[i] / 4;
        next += Hop;
    }

    // Until the last step, the weights hold the sum of the levels.
    void learn() {
        learned++;
        for (uint8_t i = 0; i < Bins; i++) {
            weights[i] += max(levels[i], Quietest);
            if (learned == LearningSteps)
                weights[i] = (LearningSteps - 3) / weights[i];
        }
    }

    // Also finds the best bin. The two at the ends serve only as its neighbours.
    bool standsOut() {
        float highest = 0, sum = 0;
        for (uint8_t i = 1; i < Bins - 1; i++) {
            const float ratio = levels[i] * weights[i];
            sum += ratio;
            if (ratio > highest || i == 1)
                highest = ratio, best = i;
        }
        return highest > Threshold && highest > Threshold * sum / (Bins - 2);
    }

    // A quarter of the bins at each step: that spares time, and the levels change no faster.
    void followNoise() {
        if (settling > 0) {
            settling--;
            return;
        }
        for (uint8_t i = turn++ % NoiseStride; i < Bins; i += NoiseStride) {
            const float ratio = max(levels[i], Quietest) * weights[i];
            weights[i] *= 1 + NoiseRate * (1 - (ratio < Threshold ? ratio : Threshold));
        }
    }

    // In bins from the best one. Under a sine window a tone's amplitudes go as cos(pi d) / (1 - 4 d^2), which gives this.
    float peakOffset() const {
        const float below = amplitude(best - 1), middle = amplitude(best), above = amplitude(best + 1);
        const float side = max(below, above);
        const float offset = (3 * side - middle) / (2 * (side + middle) + 1);
        return above > below ? offset : -offset;
    }

    float amplitude(uint8_t i) const {
        const float tone = levels[i] - 1 / weights[i];
        return tone > 0 ? sqrt(tone) : 0;
    }
};
