// A sound card, as a plug-in of the real ALSA, that overruns once. Its samples count how often it has been started.
#define PIC
#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>

static short starts;
static snd_pcm_uframes_t given;

static int start(snd_pcm_ioplug_t *card) { return starts++, given = 0; }

static int stop(snd_pcm_ioplug_t *card) { return 0; }

static snd_pcm_sframes_t pointer(snd_pcm_ioplug_t *card) {
    if (starts == 1 && given >= 9600)
        return -EPIPE;
    return card->state == SND_PCM_STATE_RUNNING ? (card->appl_ptr + card->period_size) % card->buffer_size : 0;
}

static snd_pcm_sframes_t transfer(
    snd_pcm_ioplug_t *card, const snd_pcm_channel_area_t *areas, snd_pcm_uframes_t offset, snd_pcm_uframes_t count) {
    for (snd_pcm_uframes_t i = 0; i < count; i++)
        ((short *)areas->addr)[offset + i] = starts;
    given += count;
    return count;
}

SND_PCM_PLUGIN_DEFINE_FUNC(overrun) {
    static const snd_pcm_ioplug_callback_t callbacks = {.start = start, .stop = stop, .pointer = pointer, .transfer = transfer};
    static snd_pcm_ioplug_t card = {.version = SND_PCM_IOPLUG_VERSION, .callback = &callbacks, .poll_events = POLLIN};
    card.poll_fd = open("/dev/zero", O_RDONLY | O_CLOEXEC);
    const int error = snd_pcm_ioplug_create(&card, name, stream, mode);
    *pcmp = card.pcm;
    return error;
}
SND_PCM_PLUGIN_SYMBOL(overrun)
