/* Sends a batch of frames of a 16-ASK multilevel code through noise, and list-decodes them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "polarmlc.h"

enum { FRAMES = 1000, SYMBOLS = 128, BYTES = 32 };

static void check(polarmlc_status status)
{
    if (status != POLARMLC_OK) {
        fprintf(stderr, "%s\n", polarmlc_last_error());
        exit(status);
    }
}

static double gaussian(void) { return sqrt(-2 * log(1 - drand48())) * cos(2 * M_PI * drand48()); }

int main(void)
{
    static uint8_t sent[FRAMES][BYTES], decoded[FRAMES][BYTES], passed[FRAMES];
    static float samples[FRAMES * SYMBOLS];
    polarmlc_code_spec spec = {.struct_size = sizeof spec, .modulation = POLARMLC_ASK, .points = 16, .symbols = SYMBOLS,
                               .message_bits = 8 * BYTES, .crc_width = 11, .crc_polynomial = 0x621, .design_ebn0_db = 8.5};
    polarmlc_decoder_options options = {.struct_size = sizeof options, .list_size = 8};
    polarmlc_code *code;
    polarmlc_encoder *encoder;
    polarmlc_decoder *decoder;
    double sigma;
    check(polarmlc_code_design(&spec, &code));
    check(polarmlc_encoder_create(code, &encoder));
    check(polarmlc_decoder_create(code, &options, &decoder));
    check(polarmlc_code_sigma(code, 8.5, &sigma));

    for (int i = 0; i < FRAMES * BYTES; i++) sent[i / BYTES][i % BYTES] = (uint8_t)lrand48();
    check(polarmlc_encode(encoder, sent[0], sizeof sent, samples, FRAMES * SYMBOLS));
    for (int i = 0; i < FRAMES * SYMBOLS; i++) samples[i] += (float)(sigma * gaussian());
    check(polarmlc_decode(decoder, samples, FRAMES * SYMBOLS, sigma, NULL, decoded[0], sizeof decoded, passed));

    int wrong = 0, flagged = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        wrong += memcmp(sent[frame], decoded[frame], BYTES) != 0;
        flagged += !passed[frame];
    }
    printf("%d of %d frames wrong, %d flagged by the CRC\n", wrong, FRAMES, flagged);

    polarmlc_free(decoder);
    polarmlc_free(encoder);
    polarmlc_free(code);
    return 0;
}
