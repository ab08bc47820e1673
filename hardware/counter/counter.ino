// PiLocator's beep counter, for an Arduino Nano or Uno (ATmega328P at 16 MHz). ../README.md has the circuit and the sentences.
//
//   A0 -> Audio -> BeepSearch (is there a tone, and about where?) -> CrossingTimer (its exact pitch) -> Sentence -> USB

#include "Audio.h"
#include "BeepSearch.h"
#include "CrossingTimer.h"
#include "Sentence.h"

const uint8_t FirmwareVersion = 1;
const uint16_t BlinkSamples = RateHz / 10;

BeepSearch search;
uint32_t lastBeep, lastStatus;

void setup() {
    Sentence::begin();
    pinMode(LED_BUILTIN, OUTPUT);
    search.begin();
    Audio::begin();
}

void loop() {
    Sighting sighting;
    if (search.step(sighting))
        measure(sighting);
    if (Audio::now() - lastStatus >= RateHz)
        reportStatus();
    digitalWrite(LED_BUILTIN, Audio::now() - lastBeep < BlinkSamples);
}

void measure(const Sighting &sighting) {
    const Tone tone = timeCrossings(sighting);
    if (tone.kind == Tone::Endless)
        search.takeForNoise();
    search.resumeAt(tone.heardUntil);
    if (tone.kind != Tone::Beep)
        return;

    lastBeep = Audio::now();
    Sentence('B')
        .whole(Audio::milliseconds(lastBeep))
        .whole(Audio::milliseconds(tone.middle))
        .fixed(tone.pitchHz, 2)
        .fixed(tone.snrDb, 1)
        .whole(tone.lengthS * 1000 + 0.5f)
        .send();
}

void reportStatus() {
    lastStatus = Audio::now();
    Sentence('S')
        .whole(Audio::milliseconds(lastStatus))
        .whole(FirmwareVersion)
        .fixed(10 * log10(search.noiseDensity() / (FullScale * FullScale)), 1)
        .whole(Audio::takePeakPercent())
        .send();
}
