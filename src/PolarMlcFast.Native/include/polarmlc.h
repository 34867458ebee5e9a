/* The C interface of PolarMlcFast.
 *
 * - Bits are packed: bit i is (bytes[i / 8] >> (i % 8)) & 1. In a batch, each frame starts on a byte.
 * - An LLR is ln P(0)/P(1). A symbol is one float, or I then Q for complex points, at unit mean energy.
 * - sigma is the noise's standard deviation per real dimension.
 * - Every array comes with its length in elements. An input holds any number of whole frames, one after another.
 *   An output must not overlap an input.
 * - A code may be shared between threads. An encoder, decoder or demapper serves one thread at a time, and stays valid
 *   after its code is freed.
 * - A function that fails returns a status other than POLARMLC_OK, and polarmlc_last_error() says why.
 */
#ifndef POLARMLC_H
#define POLARMLC_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct polarmlc_code polarmlc_code;
typedef struct polarmlc_encoder polarmlc_encoder;
typedef struct polarmlc_decoder polarmlc_decoder;
typedef struct polarmlc_demapper polarmlc_demapper;

typedef int32_t polarmlc_status;
enum {
    POLARMLC_OK = 0,
    POLARMLC_INVALID_ARGUMENT = 1,
    POLARMLC_FILE_ERROR = 2,      /* missing, unreadable, unwritable or damaged */
    POLARMLC_UNSUPPORTED_CPU = 3, /* this build needs instructions that the CPU lacks */
    POLARMLC_OUT_OF_MEMORY = 4,
    POLARMLC_INTERNAL_ERROR = 5
};

/* The calling thread's last failure, in UTF-8. Valid until its next failure; never NULL. */
const char *polarmlc_last_error(void);

/* The width of the registers that this build uses: 128, 256 or 512. */
polarmlc_status polarmlc_vector_bits(int32_t *bits);

/* ---- Codes ---- */

enum { POLARMLC_ASK = 0, POLARMLC_PSK = 1, POLARMLC_QAM = 2 };
enum { POLARMLC_SET_PARTITIONING = 0, POLARMLC_GRAY = 1 };
enum { POLARMLC_MULTILEVEL = 0, POLARMLC_BICM = 1 };

/* Zero the struct, then set struct_size to its sizeof, and the fields that you need. */
typedef struct {
    uint32_t struct_size;
    int32_t modulation;      /* POLARMLC_ASK, _PSK or _QAM */
    int32_t points;          /* 2 with POLARMLC_ASK is BPSK */
    int32_t labeling;        /* POLARMLC_SET_PARTITIONING or _GRAY */
    int32_t scheme;          /* POLARMLC_MULTILEVEL or _BICM */
    int32_t symbols;         /* per frame; any number */
    int32_t message_bits;    /* without the CRC */
    int32_t crc_width;       /* 0 for none */
    uint32_t crc_polynomial; /* without its leading term */
    uint32_t crc_initial_value;
    int32_t systematic;      /* 0 or 1 */
    int32_t bit_reversed;    /* 0 or 1 */
    double design_ebn0_db;
} polarmlc_code_spec;

/* Designs a code for AWGN by the Gaussian approximation. For other designs, load what `polarmlc design --out` saved. */
polarmlc_status polarmlc_code_design(const polarmlc_code_spec *spec, polarmlc_code **code);
polarmlc_status polarmlc_code_load(const char *path, polarmlc_code **code);
polarmlc_status polarmlc_code_save(const polarmlc_code *code, const char *path);

enum {
    POLARMLC_MESSAGE_BITS = 0,
    POLARMLC_MESSAGE_BYTES = 1,
    POLARMLC_SYMBOLS = 2,
    POLARMLC_SAMPLES_PER_FRAME = 3,
    POLARMLC_BITS_PER_SYMBOL = 4,
    POLARMLC_CODEWORD_BYTES = 5
};

/* One of the sizes above. */
polarmlc_status polarmlc_code_size(const polarmlc_code *code, int32_t which, size_t *size);

/* The sigma at which the code's symbols have this Eb/N0. */
polarmlc_status polarmlc_code_sigma(const polarmlc_code *code, double ebn0_db, double *sigma);

/* ---- Encoding ---- */

polarmlc_status polarmlc_encoder_create(const polarmlc_code *code, polarmlc_encoder **encoder);

polarmlc_status polarmlc_encode(polarmlc_encoder *encoder, const uint8_t *messages, size_t messages_length,
                                float *samples, size_t samples_length);

/* Encodes without mapping. In each frame, packed bit symbols * i + t is label bit i of symbol t. */
polarmlc_status polarmlc_encode_bits(polarmlc_encoder *encoder, const uint8_t *messages, size_t messages_length,
                                     uint8_t *codewords, size_t codewords_length);

/* ---- Decoding ---- */

enum { POLARMLC_FLOAT = 0, POLARMLC_INT8 = 1 };
enum { POLARMLC_MIN_SUM = 0, POLARMLC_EXACT_CHECK_NODE = 1 };
enum { POLARMLC_EXACT_DEMAPPER = 0, POLARMLC_MAX_LOG = 1 };

/* Zero the struct, then set struct_size to its sizeof, and the fields that you need. */
typedef struct {
    uint32_t struct_size;
    int32_t precision;  /* POLARMLC_FLOAT or _INT8 */
    int32_t check_node; /* POLARMLC_MIN_SUM or _EXACT_CHECK_NODE */
    int32_t demapping;  /* POLARMLC_EXACT_DEMAPPER or _MAX_LOG */
    int32_t list_size;  /* 0 or 1 for SC; up to 256 */
    int32_t adaptive;   /* 1 to use lists only while the CRC fails */
} polarmlc_decoder_options;

/* options may be NULL, for SC on floats. */
polarmlc_status polarmlc_decoder_create(const polarmlc_code *code, const polarmlc_decoder_options *options,
                                        polarmlc_decoder **decoder);

/* gains is NULL, or holds the channel's gain for each symbol, shaped like the samples.
 * passed is NULL, or receives one byte per frame: 0 if its CRC failed, else 1. A failed CRC is not an error. */
polarmlc_status polarmlc_decode(polarmlc_decoder *decoder, const float *samples, size_t samples_length, double sigma,
                                const float *gains, uint8_t *messages, size_t messages_length, uint8_t *passed);

/* For BPSK codes: from one LLR per code bit. */
polarmlc_status polarmlc_decode_llrs(polarmlc_decoder *decoder, const float *llrs, size_t llrs_length,
                                     uint8_t *messages, size_t messages_length, uint8_t *passed);
polarmlc_status polarmlc_decode_llrs_int8(polarmlc_decoder *decoder, const int8_t *llrs, size_t llrs_length,
                                          uint8_t *messages, size_t messages_length, uint8_t *passed);

/* ---- Demapping, of any number of symbols of a code's constellation ---- */

polarmlc_status polarmlc_demapper_create(const polarmlc_code *code, int32_t demapping, polarmlc_demapper **demapper);

/* One LLR per symbol, given the bits below `level` of one label per symbol. labels may be NULL for level 0. */
polarmlc_status polarmlc_demap_level(polarmlc_demapper *demapper, const float *samples, size_t samples_length,
                                     double sigma, const float *gains, int32_t level, const int32_t *labels,
                                     float *llrs, size_t llrs_length);

/* Every label bit on its own: llrs[symbols * i + t] is bit i of symbol t. */
polarmlc_status polarmlc_demap_bits(polarmlc_demapper *demapper, const float *samples, size_t samples_length,
                                    double sigma, const float *gains, float *llrs, size_t llrs_length);

/* Frees a handle of any kind. NULL is ignored. */
void polarmlc_free(void *handle);

#ifdef __cplusplus
}
#endif

#endif
