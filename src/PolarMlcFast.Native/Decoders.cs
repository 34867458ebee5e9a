namespace PolarMlcFast.Native;

/// <summary>What a decoder handle stands for: a decoder of samples, and for BPSK one of LLRs, made when it is first used.</summary>
internal sealed class Decoders(ModulationCode code, DecoderOptions options)
{
    public ModulationDecoder OfSamples { get; } = code.CreateDecoder(options);

    public PolarDecoder OfLlrs => field ??= code.Constellation.BitsPerSymbol == 1
        ? code.ToBinary().CreateDecoder(options)
        : throw new ArgumentException("Only a BPSK code is decoded from LLRs: pass this code's samples to polarmlc_decode.");
}
