// Runs the firmware on simavr's ATmega328P:   simulator counter.ino.elf < audio > sentences
//
// The audio is the voltage on A0, as 32-bit floats in volts, 8000 to the second. It is played by the simulated clock, so
// firmware that sampled at another rate would hear a wrong pitch. At its end, standard error gets the processor's load
// and the stack's depth.
#include <stdio.h>
#include <unistd.h>

#include <simavr/avr_adc.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

enum { ClockHz = 16000000, CyclesPerSample = ClockHz / 8000, RamBytes = 2048, Gpior0 = 0x3e };

static avr_cycle_count_t played;
static int ended;

static void convert(avr_irq_t *irq, uint32_t value, void *chip) {
    static float volts;
    static avr_cycle_count_t first;
    avr_t *avr = chip;
    if (!first)
        first = avr->cycle;
    for (; played * CyclesPerSample <= avr->cycle - first + CyclesPerSample / 2; played++)
        ended |= fread(&volts, sizeof volts, 1, stdin) != 1;
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0), volts > 0 ? volts * 1000 + 0.5f : 0);
}

static void transmit(avr_irq_t *irq, uint32_t byte, void *output) { fputc(byte, output); }

int main(int count, char **arguments) {
    // simavr chats on standard output.
    FILE *output = fdopen(dup(STDOUT_FILENO), "w");
    setlinebuf(output);
    elf_firmware_t firmware = {0};
    if (count != 2 || !freopen("/dev/null", "w", stdout) || elf_read_firmware(arguments[1], &firmware) != 0) {
        fputs("usage: simulator FIRMWARE.elf < audio > sentences\n", stderr);
        return 2;
    }

    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    avr->frequency = ClockHz;
    avr->vcc = avr->avcc = 5000;
    uint32_t plain = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &plain);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), transmit, output);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER), convert, avr);

    int lowest = avr->ramend;
    avr_cycle_count_t idle = 0;
    while (!ended) {
        const avr_cycle_count_t before = avr->cycle;
        const int state = avr_run(avr), stack = avr->data[R_SPL] | avr->data[R_SPH] << 8;
        if (state == cpu_Done || state == cpu_Crashed || avr->cycle > played * CyclesPerSample + ClockHz) {
            fputs("the firmware has stopped sampling\n", stderr);
            return 1;
        }
        if (avr->data[Gpior0])
            idle += avr->cycle - before;

        // The stack pointer's two bytes are set one after the other, with interrupts off.
        if (stack < lowest && avr->sreg[S_I])
            lowest = stack;
    }
    fprintf(stderr, "{\"busy\": %.3f, \"free_ram_bytes\": %d}\n", 1 - (double)idle / avr->cycle,
            RamBytes - (int)(firmware.datasize + firmware.bsssize) - (avr->ramend - lowest));
    return 0;
}
