namespace PolarMlcFast.Cli;

/// <summary>Right-aligned columns whose widths are known in advance, so that rows can be printed as they come.</summary>
internal sealed class TextTable<T>(params (string Heading, int Width, Func<T, string> Cell)[] columns)
{
    public string Heading => Line(columns.Select(column => column.Heading));

    public string Row(T item) => Line(columns.Select(column => column.Cell(item)));

    public string Format(IEnumerable<T> items) => Heading + string.Concat(items.Select(Row));

    private string Line(IEnumerable<string> cells) =>
        string.Join("  ", cells.Zip(columns, (cell, column) => cell.PadLeft(Math.Max(column.Width, column.Heading.Length))))
            .TrimEnd() + "\n";
}
