/* The runtime aborts the process if it starts on a CPU that lacks this build's instructions. It starts on the first
 * managed call, so every exported function goes through here, where the CPU is asked first. */
#include "polarmlc.h"

#define QUOTE(text) #text
#define TEXT(macro) QUOTE(macro)

static int cpu_is_supported(void)
{
#ifdef X86_LEVEL
    __builtin_cpu_init();
    return __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt")
        && (X86_LEVEL < 3 || (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2")))
        && (X86_LEVEL < 4 || (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd")
                              && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")));
#else
    return 1;
#endif
}

const char *managed_last_error(void);
void managed_free(void *handle);

const char *polarmlc_last_error(void)
{
    return cpu_is_supported()
        ? managed_last_error()
        : "This CPU lacks instructions of x86-64-v" TEXT(X86_LEVEL) ", which this build of libpolarmlc needs. "
          "Publish the library for a lower tier: -p:Tier=avx2 or -p:Tier=sse4.";
}

void polarmlc_free(void *handle)
{
    if (handle != NULL && cpu_is_supported()) {
        managed_free(handle);
    }
}

#define FORWARD(name, parameters, arguments)                                              \
    polarmlc_status managed_##name parameters;                                            \
    polarmlc_status polarmlc_##name parameters                                            \
    {                                                                                     \
        return cpu_is_supported() ? managed_##name arguments : POLARMLC_UNSUPPORTED_CPU;  \
    }

FORWARD(vector_bits, (int32_t *bits), (bits))
FORWARD(code_design, (const polarmlc_code_spec *spec, polarmlc_code **code), (spec, code))
FORWARD(code_load, (const char *path, polarmlc_code **code), (path, code))
FORWARD(code_save, (const polarmlc_code *code, const char *path), (code, path))
FORWARD(code_size, (const polarmlc_code *code, int32_t which, size_t *size), (code, which, size))
FORWARD(code_sigma, (const polarmlc_code *code, double ebn0_db, double *sigma), (code, ebn0_db, sigma))
FORWARD(encoder_create, (const polarmlc_code *code, polarmlc_encoder **encoder), (code, encoder))
FORWARD(encode,
        (polarmlc_encoder *encoder, const uint8_t *messages, size_t messages_length, float *samples, size_t
         samples_length),
        (encoder, messages, messages_length, samples, samples_length))
FORWARD(encode_bits,
        (polarmlc_encoder *encoder, const uint8_t *messages, size_t messages_length, uint8_t *codewords, size_t
         codewords_length),
        (encoder, messages, messages_length, codewords, codewords_length))
FORWARD(decoder_create,
        (const polarmlc_code *code, const polarmlc_decoder_options *options, polarmlc_decoder **decoder),
        (code, options, decoder))
FORWARD(decode,
        (polarmlc_decoder *decoder, const float *samples, size_t samples_length, double sigma, const float *gains,
         uint8_t *messages, size_t messages_length, uint8_t *passed),
        (decoder, samples, samples_length, sigma, gains, messages, messages_length, passed))
FORWARD(decode_llrs,
        (polarmlc_decoder *decoder, const float *llrs, size_t llrs_length, uint8_t *messages, size_t messages_length,
         uint8_t *passed),
        (decoder, llrs, llrs_length, messages, messages_length, passed))
FORWARD(decode_llrs_int8,
        (polarmlc_decoder *decoder, const int8_t *llrs, size_t llrs_length, uint8_t *messages, size_t messages_length,
         uint8_t *passed),
        (decoder, llrs, llrs_length, messages, messages_length, passed))
FORWARD(demapper_create,
        (const polarmlc_code *code, int32_t demapping, polarmlc_demapper **demapper),
        (code, demapping, demapper))
FORWARD(demap_level,
        (polarmlc_demapper *demapper, const float *samples, size_t samples_length, double sigma, const float *gains,
         int32_t level, const int32_t *labels, float *llrs, size_t llrs_length),
        (demapper, samples, samples_length, sigma, gains, level, labels, llrs, llrs_length))
FORWARD(demap_bits,
        (polarmlc_demapper *demapper, const float *samples, size_t samples_length, double sigma, const float *gains,
         float *llrs, size_t llrs_length),
        (demapper, samples, samples_length, sigma, gains, llrs, llrs_length))
