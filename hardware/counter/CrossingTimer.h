// Measures a sighted tone by its zero crossings.
//
// Merely counting them fails in hiss, which adds crossings and hides others: each costs 5 Hz in a 100 ms beep. So the audio
// first passes a filter 40 Hz wide at the sighted pitch. Then each crossing is timed between its two samples, against a clock
// that runs at that pitch. How fast the crossings gain on the clock tells how far the true pitch lies from it.
#pragma once
#include "BeepSearch.h"
#include "BeepFit.h"

class CrossingTimer {
public:
    explicit CrossingTimer(float pitchHz)
        : step(pitchHz / RateHz * Cycle + 0.5f),
          angle(step * (2 * PI / Cycle)),
          cosine(cos(angle)),
          halfTangent(tan(angle / 2)),
          feedback(2 * Decay * cosine) {}

    float clockHz() const { return step * (RateHz / Cycle); }

    // Listens to the slice that starts with this sample.
    Slice listen(uint32_t first) {
        Audio::waitUntil(first + SliceSamples);
        uint8_t crossings = 0;
        weights = 0;
        for (uint8_t i = 0, due = 0; i < SliceSamples; i++, clock += step) {
            filter(Audio::at(first + i) - Audio::at(first + i - 2));
            if (!signbit(before) || signbit(latest))
                continue;
            crossings++;
            if (i >= due) {
                timeCrossing();
                due = i + RestSamples;
            }
        }

        // A loud tone at another pitch leaks through the filter, but shows in the count.
        const bool isOurs = fabs(crossings - step * (SliceSamples / Cycle)) < 1.5f;
        return {isOurs ? amplitude() : (uint16_t)0, lead};
    }

private:
    // The filter's memory, and with it its width.
    static constexpr float Decay = 1 - 1 / (FilterSlices * SliceSamples);

    // Behind so narrow a filter, crossings less than a millisecond apart tell the same, and timing them all would take too long.
    static const uint8_t RestSamples = 8;

    const uint16_t step;
    const float angle, cosine, halfTangent, feedback;
    float before = 0, latest = 0, weights = 0;
    uint16_t clock = 0, lead = 0;

    // A two-pole resonator. Its input is a difference, which makes its gain the same at every pitch.
    void filter(int16_t change) {
        const float output = change + feedback * latest - Decay * Decay * before;
        before = latest;
        latest = output;
    }

    // Adds a crossing to the slice's average lead. The steeper it is, the less noise has moved it.
    void timeCrossing() {
        const uint16_t ahead = -(clock + (uint16_t)(int32_t)(crossingAngle() * (Cycle / (2 * PI))));
        const float weight = latest - before;
        weights += weight;
        lead += (int32_t)((int16_t)(ahead - lead) * (weight / weights));
    }

    // The angle from the sample before to the crossing, on the sine through both samples. A straight line would do at low
    // pitches, but errs by a fraction of a hertz near a quarter of the sample rate.
    float crossingAngle() const { return angle / 2 + atan((before + latest) / (before - latest) * halfTangent); }

    // Of the sine through the last two samples, at the filter's input.
    uint16_t amplitude() const {
        const float squared = (latest * latest + before * before - 2 * cosine * latest * before) / (1 - cosine * cosine);
        return squared > 0 ? sqrt(squared) * ((1 - Decay * Decay) / 2 * AmplitudeSteps) : 0;
    }
};

// Listens until the tone has ended, or has lasted longer than any beep.
__attribute__((noinline)) Tone timeCrossings(const Sighting &sighting) {
    const uint8_t MostSlices = 78, QuietSlices = 3;
    Slice slices[MostSlices];
    CrossingTimer timer(sighting.pitchHz);
    uint32_t next = sighting.from;
    uint16_t peak = 0;
    uint8_t count = 0, quiet = 0;
    while (quiet < QuietSlices || Audio::isBefore(next, sighting.noticed + QuietSlices * SliceSamples)) {
        if (count == MostSlices)
            return Tone::other(Tone::Endless, next);
        const Slice slice = slices[count++] = timer.listen(next);
        next += SliceSamples;
        peak = max(peak, slice.amplitude);
        quiet = slice.amplitude <= peak / 8 * 3 ? quiet + 1 : 0;
    }
    return BeepFit(slices, count, peak).judge(sighting, timer.clockHz(), next);
}
