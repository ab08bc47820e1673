// Writes one proprietary NMEA sentence: $PPLC, a letter for its kind, the fields, and the exclusive-or of all that.
#pragma once
#include <Arduino.h>

class Sentence : private Print {
public:
    // 115200 baud, as near as 16 MHz allows. Arduino's Serial would cost an interrupt, and memory that we lack.
    static void begin() {
        UCSR0A = _BV(U2X0);
        UBRR0 = (F_CPU / 4 / 115200 - 1) / 2;
        UCSR0B = _BV(TXEN0);
    }

    explicit Sentence(char kind) {
        write('$');
        checksum = 0;
        print(F("PPLC"));
        write(kind);
    }

    Sentence &whole(uint32_t value) {
        write(',');
        print(value);
        return *this;
    }

    Sentence &fixed(float value, uint8_t decimals) {
        write(',');
        print(value, decimals);
        return *this;
    }

    void send() {
        const uint8_t sum = checksum;
        write('*');
        print(sum >> 4, HEX);
        println(sum & 15, HEX);
    }

private:
    uint8_t checksum = 0;

    size_t write(uint8_t letter) override {
        checksum ^= letter;
        UDR0 = letter;
        loop_until_bit_is_set(UCSR0A, UDRE0);
        return 1;
    }
};
