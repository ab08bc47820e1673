// Finds a beep's two ends in what CrossingTimer heard, and fits a straight line to the crossings' lead between them.
#pragma once
#include "BeepSearch.h"

const uint8_t SliceSamples = 64;
constexpr float SliceS = (float)SliceSamples / RateHz;
constexpr float FilterSlices = 1;     // the filter's time constant
constexpr float Cycle = 65536;        // phases are 16-bit, and wrap by themselves
constexpr float AmplitudeSteps = 256; // to each step of the ADC

// 8 ms of the filtered tone.
struct Slice {
    uint16_t amplitude; // at its end
    uint16_t lead;      // of its crossings over the clock, on average
};

struct Tone {
    enum Kind : uint8_t { Noise, Endless, Beep } kind;
    uint32_t heardUntil, middle;
    float pitchHz, snrDb, lengthS;

    static Tone other(Kind kind, uint32_t heardUntil) { return {kind, heardUntil, 0, 0, 0, 0}; }
};

// Times here are in slices from the start of the first.
class BeepFit {
public:
    BeepFit(const Slice *slices, uint8_t count, uint16_t peak) : slices(slices), count(count) {
        findLoudStretch(peak / 2);
        findLoudStretch(level / 2);

        // The filter's output passes half its level this long after each edge.
        const float delay = FilterSlices * M_LN2;
        start = max(0.0f, edge(first - 1) - delay);
        end = edge(last) - delay;
    }

    Tone judge(const Sighting &sighting, float clockHz, uint32_t heardUntil) {
        const float lengthS = (end - start) * SliceS;
        const float snrDb = 10 * log10(sq(level / AmplitudeSteps) / 2 * lengthS / sighting.noiseDensity);
        if (!(snrDb >= FaintestDb) || !fitLine() || scatter > MostScatter)
            return Tone::other(Tone::Noise, heardUntil);
        const uint32_t middle = sighting.from + (uint16_t)((start + end) / 2 * SliceSamples);
        return {Tone::Beep, heardUntil, middle, clockHz + slope / SliceS, snrDb, lengthS};
    }

private:
    // E/N0. Noise by itself comes near the first, and a miscounted cycle goes beyond the second, which is in cycles.
    static constexpr float FaintestDb = 14, MostScatter = 0.075f;

    const Slice *const slices;
    const uint8_t count;
    uint8_t first = 0, last = 0;
    float level, start, end, slope, scatter;

    // The run of slices with the greatest sum above a level, which a dip in a faint beep does not cut (Kadane's algorithm).
    void findLoudStretch(uint16_t above) {
        int32_t sum = 0, greatest = 0;
        for (uint8_t i = 0, from = 0; i < count; i++) {
            sum += (int32_t)slices[i].amplitude - above;
            if (sum <= 0)
                sum = 0, from = i + 1;
            else if (sum > greatest)
                greatest = sum, first = from, last = i;
        }
        level = above + (float)greatest / (last - first + 1);
    }

    // When the amplitude passes half its level, between the end of this slice and the end of the next.
    float edge(int8_t i) const {
        const float from = i < 0 ? 0 : slices[i].amplitude, to = i + 1 < count ? slices[i + 1].amplitude : 0;
        const float share = from == to ? 0.5f : (level / 2 - from) / (to - from);
        return i + 1 + constrain(share, 0, 1);
    }

    // The filter's output is a fading average of the beep so far, and has the phase of that average's middle. Fitting against
    // that time, rather than the slice's own, keeps the filter from pulling the pitch towards its centre.
    float timeHeard(uint8_t i) const {
        const float since = min(i + 0.5f, end) - start;
        return since / (1 - exp(-since / FilterSlices)) - FilterSlices;
    }

    // Least squares, each slice weighted by its amplitude. False for too few slices.
    bool fitLine() {
        if (last == first)
            return false;
        float weights = 0, meanTime = 0, meanLead = 0, timeTime = 0, timeLead = 0, leadLead = 0, lead = 0;
        for (uint8_t i = first; i <= last; i++) {
            if (i > first)
                lead += (int16_t)(slices[i].lead - slices[i - 1].lead) / Cycle;
            const float weight = slices[i].amplitude, earlier = weights;
            weights += weight;
            const float time = timeHeard(i) - meanTime, gain = lead - meanLead, share = weight / weights;
            meanTime += share * time;
            meanLead += share * gain;
            timeTime += earlier * share * time * time;
            timeLead += earlier * share * time * gain;
            leadLead += earlier * share * gain * gain;
        }
        slope = timeLead / timeTime;
        scatter = sqrt(fabs(leadLead - slope * timeLead) / weights);
        return isfinite(slope);
    }
};
