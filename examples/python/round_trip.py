"""Sends one message through noise. Usage: round_trip.py LIBRARY CODE_FILE"""
import random
import sys
from ctypes import CDLL, byref, c_char_p, c_double, c_float, c_size_t, c_uint8, c_void_p

lib = CDLL(sys.argv[1])
lib.polarmlc_last_error.restype = c_char_p
MESSAGE_BITS, MESSAGE_BYTES, SAMPLES_PER_FRAME = 0, 1, 3


def check(status):
    if status != 0:
        sys.exit(lib.polarmlc_last_error().decode())


def size(which):
    value = c_size_t()
    check(lib.polarmlc_code_size(code, which, byref(value)))
    return value.value


code, encoder, decoder, sigma = c_void_p(), c_void_p(), c_void_p(), c_double()
check(lib.polarmlc_code_load(sys.argv[2].encode(), byref(code)))
check(lib.polarmlc_encoder_create(code, byref(encoder)))
check(lib.polarmlc_decoder_create(code, None, byref(decoder)))
check(lib.polarmlc_code_sigma(code, c_double(12), byref(sigma)))

random.seed(1)
message = random.getrandbits(size(MESSAGE_BITS)).to_bytes(size(MESSAGE_BYTES), "little")
samples = (c_float * size(SAMPLES_PER_FRAME))()
decoded = (c_uint8 * len(message))()
check(lib.polarmlc_encode(encoder, message, c_size_t(len(message)), samples, c_size_t(len(samples))))
samples[:] = [x + random.gauss(0, sigma.value) for x in samples]
check(lib.polarmlc_decode(decoder, samples, c_size_t(len(samples)), sigma, None, decoded, c_size_t(len(decoded)), None))
print("decoded correctly" if bytes(decoded) == message else "decoded wrongly")

for handle in (decoder, encoder, code):
    lib.polarmlc_free(handle)
