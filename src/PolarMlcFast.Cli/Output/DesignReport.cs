using System.Text.Json.Nodes;
using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

/// <summary>What design prints. Its JSON is a code file with the design's figures added.</summary>
internal static class DesignReport
{
    public static Report Of(DesignResult design, JsonObject settings)
    {
        ModulationCode code = design.Code;
        JsonObject json = CodeFile.ToJson(code);
        json["settings"] = settings;
        foreach ((string name, double? value) in Figures(design))
        {
            json[name] = JsonText.Number(value);
        }

        json["k_per_level"] = JsonText.List(code.DataBitsPerLevel, bits => bits);
        json["level_rates"] = JsonText.List(design.LevelRates, rate => rate);
        json["level_capacities"] = JsonText.List(design.LevelCapacities, capacity => capacity);

        IEnumerable<int> levels = Enumerable.Range(0, code.DataBitsPerLevel.Length);
        IEnumerable<JsonObject> rows = levels.Select(level => new JsonObject(
        [
            new("level", level),
            new("k", code.DataBitsPerLevel[level]),
            new("rate", design.LevelRates[level]),
            new("capacity", design.LevelCapacities[level]),
            .. Figures(design).Select(figure => KeyValuePair.Create(figure.Name, JsonText.Number(figure.Value))),
        ]));
        var table = new TextTable<int>(
            ("level", 0, level => $"{level}"),
            ("data bits", 0, level => $"{code.DataBitsPerLevel[level]}"),
            ("rate", 6, level => $"{design.LevelRates[level]:F4}"),
            ("capacity", 0, level => $"{design.LevelCapacities[level]:F4}"));
        string gap = design.GapToCapacityDecibels is { } decibels ? $"Gap to capacity  {decibels:F2} dB\n" : "";
        return new Report(
            $"""
            {SettingsRecord.Summary(settings)}
            Designed at      {Point(design)}
            Rate             {code.Rate:0.####} bits per symbol
            Estimated FER    {ResultTable.Rate(design.EstimatedFer)}
            {gap}
            {table.Format(levels)}
            """,
            json,
            rows);
    }

    public static string Point(DesignResult design) => (EbN0(design), EsN0(design)) switch
    {
        ({ } ebN0, { } esN0) => $"Eb/N0 {ebN0:0.00#} dB (Es/N0 {esN0:0.00#} dB)",
        (_, { } esN0) => $"Es/N0 {esN0:0.00#} dB",
        _ => $"probability {design.Channel.Probability:G5}",
    };

    private static double? EbN0(DesignResult design) =>
        design.Code.MessageBits > 0 ? design.Channel.Snr?.EbN0Decibels(design.Code.Rate) : null;

    private static double? EsN0(DesignResult design) => design.Channel.Snr?.EsN0Decibels(design.Code.Rate);

    private static (string Name, double? Value)[] Figures(DesignResult design) =>
    [
        ("ebn0_db", EbN0(design)),
        ("esn0_db", EsN0(design)),
        ("sigma", design.Channel.Snr?.Sigma(design.Code.Rate)),
        ("probability", design.Channel.Probability),
        ("estimated_fer", design.EstimatedFer),
        ("gap_to_capacity_db", design.GapToCapacityDecibels),
    ];
}
