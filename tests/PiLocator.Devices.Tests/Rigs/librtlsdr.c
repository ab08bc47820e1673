// Stands in for librtlsdr, under its real header. Files beside the library say what to play, and get what was asked:
//   product  is there while a dongle is plugged in; its serial number is 00000042
//   fault    busy, denied, untunable or hung
//   calls    a line for each call that sets something
// The antenna hears one steady carrier at 433 201 234 Hz, whose strength follows the gain and clips above 45 dB.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <rtl-sdr.h>

struct rtlsdr_dev {
    volatile uint32_t centre, rate, gain, running;
};

static FILE *beside(const char *name, const char *mode) {
    Dl_info self;
    char path[4096];
    dladdr(beside, &self);
    snprintf(path, sizeof path, "%.*s/%s", (int)(strrchr(self.dli_fname, '/') - self.dli_fname), self.dli_fname, name);
    return fopen(path, mode);
}

static int look(const char *name, char *text) {
    FILE *file = beside(name, "re");
    const int found = file && fgets(text, 256, file);
    if (file)
        fclose(file);
    return found;
}

static int has(const char *fault) {
    char text[256];
    return look("fault", text) && !strcmp(text, fault);
}

static int note(const char *call, long value) {
    FILE *file = beside("calls", "ae");
    return file ? fprintf(file, "%s %ld\n", call + strlen("rtlsdr_"), value), fclose(file) : 0;
}

uint32_t rtlsdr_get_device_count(void) { return look("product", (char[256]){0}); }

const char *rtlsdr_get_device_name(uint32_t index) { return "Stand-in"; }

int rtlsdr_get_device_usb_strings(uint32_t index, char *maker, char *product, char *serial) {
    strcpy(maker, "Realtek");
    strcpy(serial, "00000042");
    return has("denied") || !look("product", product) ? -3 : 0;
}

int rtlsdr_open(rtlsdr_dev_t **dev, uint32_t index) {
    note(__func__, index);
    if (has("busy") || has("denied"))
        return has("busy") ? -6 : -3;
    *dev = calloc(1, sizeof **dev);
    return 0;
}

int rtlsdr_close(rtlsdr_dev_t *dev) { return free(dev), note(__func__, 0); }

enum rtlsdr_tuner rtlsdr_get_tuner_type(rtlsdr_dev_t *dev) { return RTLSDR_TUNER_R820T; }

int rtlsdr_get_tuner_gains(rtlsdr_dev_t *dev, int *gains) {
    const int all[] = {0, 197, 297, 402, 496};
    if (gains)
        memcpy(gains, all, sizeof all);
    return sizeof all / sizeof *all;
}

int rtlsdr_set_center_freq(rtlsdr_dev_t *dev, uint32_t hz) { return has("untunable") ? -1 : note(__func__, dev->centre = hz); }
int rtlsdr_set_sample_rate(rtlsdr_dev_t *dev, uint32_t hz) { return note(__func__, dev->rate = hz); }
int rtlsdr_set_tuner_gain(rtlsdr_dev_t *dev, int gain) { return note(__func__, dev->gain = gain); }
int rtlsdr_set_freq_correction(rtlsdr_dev_t *dev, int ppm) { return ppm == 0 ? -2 : note(__func__, ppm); }
int rtlsdr_set_tuner_if_gain(rtlsdr_dev_t *dev, int stage, int gain) { return 0; }
int rtlsdr_set_xtal_freq(rtlsdr_dev_t *dev, uint32_t rtl, uint32_t tuner) { return 0; }
int rtlsdr_reset_buffer(rtlsdr_dev_t *dev) { return note(__func__, 0); }

#define SWITCH(name) int rtlsdr_set_##name(rtlsdr_dev_t *dev, int on) { return note(__func__, on); }
SWITCH(tuner_gain_mode) SWITCH(agc_mode) SWITCH(bias_tee) SWITCH(testmode) SWITCH(direct_sampling) SWITCH(offset_tuning)

// Like the real one, it is deaf to a cancellation that comes before the stream.
int rtlsdr_cancel_async(rtlsdr_dev_t *dev) { return dev->running ? dev->running = 0 : -2; }

int rtlsdr_read_async(rtlsdr_dev_t *dev, rtlsdr_read_async_cb_t take, void *context, uint32_t buffers, uint32_t length) {
    if (length == 0 || length % 512 != 0)
        length = 262144;
    unsigned char *bytes = malloc(length);
    double cycles = 0;
    for (dev->running = 1; dev->running && rtlsdr_get_device_count(); usleep(5e5 * length / dev->rate)) {
        const double amplitude = 128 * pow(10, (dev->gain - 450.0) / 200), step = (433201234.0 - dev->centre) / dev->rate;
        for (uint32_t i = 0; i < length; cycles += i++ % 2 * step)
            bytes[i] = fmin(255, fmax(0, 128 + amplitude * (i % 2 ? sin : cos)(2 * M_PI * cycles)));
        if (!has("hung"))
            take(bytes, length, context);
    }
    free(bytes);
    return 0;
}
