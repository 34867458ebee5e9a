namespace PolarMlcFast.Design;

/// <summary>Reads tables of numbers as people save them, row by row. Every text format but JSON is built on it.</summary>
internal static class TextRows
{
    private const int LookAhead = 1000;

    /// <summary>All rows, comments and titles included.</summary>
    /// <param name="lines">The text.</param>
    /// <param name="commas">What a lone "1,5" means, where the format decides it: in a list of integers it is two of them.</param>
    public static IEnumerable<TextRow> Read(IEnumerable<TextLine> lines, CommaRole commas = CommaRole.Ambiguous)
    {
        bool isFixed = commas != CommaRole.Ambiguous;
        var waiting = new Queue<(TextLine Line, string Content, CommaRole Role)>();
        long commentedLine = 0;
        foreach (TextLine line in lines)
        {
            string content = line.Number == commentedLine ? "" : TextFields.Content(line.Text);
            commentedLine = content.Length < line.Text.Length ? line.Number : 0;
            CommaRole role = isFixed ? commas : TextFields.RoleOfCommas(content);
            if (role is CommaRole.Separator or CommaRole.Decimal && role != commas && ShowsTheDialect(line, content, role))
            {
                commas = commas == CommaRole.Ambiguous
                    ? role
                    : throw line.Error("commas both separate fields and mark decimals in this file. Use decimal points throughout.");
            }

            waiting.Enqueue((line, content, role));
            while (waiting.TryPeek(out var next) && (next.Role != CommaRole.Ambiguous || commas != CommaRole.Ambiguous))
            {
                waiting.Dequeue();
                yield return Cut(next.Line, next.Content, next.Role == CommaRole.Ambiguous ? commas : next.Role);
            }

            if (waiting.Count > LookAhead)
            {
                break;
            }
        }

        if (waiting.TryPeek(out var first))
        {
            throw first.Line.Error(
                $"'{TextRow.Excerpt(first.Content.Trim())}' could be one number or two. Use a decimal point, or a space between numbers.");
        }
    }

    /// <summary>The rows from the first one of numbers on, without comments and blank lines.</summary>
    public static IEnumerable<TextRow> Data(this IEnumerable<TextRow> rows) =>
        rows.Where(row => row.Fields.Length > 0).SkipWhile(row => row.IsWords);

    private static bool ShowsTheDialect(TextLine line, string content, CommaRole role) =>
        new TextRow(line, TextFields.Split(content, role)) is { Fields.Length: > 0, IsWords: false };

    private static TextRow Cut(TextLine line, string content, CommaRole role)
    {
        var row = new TextRow(line, TextFields.Split(content, role));
        return role == CommaRole.Decimal && content.Contains('.') && !row.IsWords
            ? throw line.Error("the numbers have both commas and points. Use one decimal mark, and no thousands separators.")
            : row;
    }
}
