using System.Globalization;
using System.Numerics;

namespace PolarMlcFast.Design;

/// <summary>
/// Constellations and labelings as text: AFF3CT's .mod form, or CSV. A row is a point: I alone, I and Q, or label, I and Q.
/// Without a label column the rows are in label order. A header may name the columns in any order.
/// </summary>
public static class ConstellationFile
{
    // Room for points that were saved with three decimals.
    private const double SamePointDistance = 2e-3;

    /// <summary>Reads labelled points, and scales them to unit mean energy.</summary>
    /// <exception cref="InvalidDataException">The file is broken or ambiguous. The message names the line.</exception>
    public static Constellation Load(string path) => Build(ReadRows(path), path);

    /// <summary>
    /// Gives a constellation the labels of a file: either the same points with other labels, as <see cref="Save"/> writes
    /// them, or a plain list whose entry p is the new label of the point that has label p.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is broken, or labels other points.</exception>
    public static Constellation LoadLabeling(string path, Constellation constellation)
    {
        ArgumentNullException.ThrowIfNull(constellation);
        TextRow[] rows = ReadRows(path);
        Complex[] points = [.. constellation.Points];
        string[] fields = [.. rows.Data().SelectMany(row => row.Fields)];
        bool mayBeLabels = fields.All(field => TextRow.TryReal(field, out double label) && label >= 0);
        if (mayBeLabels && fields.Length != points.Length && rows.Data().Count() != points.Length)
        {
            throw new InvalidDataException($"{path} holds {fields.Length} labels, but the constellation has {points.Length} points.");
        }

        int[] labels = mayBeLabels && fields.Length == points.Length
            ? [.. rows.Data().SelectMany(row => row.Fields.Select((_, field) => (int)row.Whole(field, points.Length - 1)))]
            : Match(points, Build(rows, path), path);
        return Refusal.BlameFile(path, () => Constellation.FromPoints(points, labels));
    }

    /// <summary>Writes the points as CSV with the columns label, i and q.</summary>
    public static void Save(Constellation constellation, string path)
    {
        ArgumentNullException.ThrowIfNull(constellation);
        IEnumerable<string> rows = constellation.Points.Select(
            (point, label) => string.Create(CultureInfo.InvariantCulture, $"{label},{point.Real},{point.Imaginary + 0.0}\n"));
        AtomicFile.Write(path, "label,i,q\n" + string.Concat(rows));
    }

    private static TextRow[] ReadRows(string path)
    {
        using FileStream stream = TextLines.OpenFile(path);
        int fields = 0;
        return
        [
            .. TextRows.Read(TextLines.Read(stream, path))
                .Where(row => row.Fields.Length > 0)
                .Select(row => (fields += row.Fields.Length) <= 16 * Limits.MaxPoints
                    ? row
                    : throw row.Line.Error($"a constellation has at most {Limits.MaxPoints} points.")),
        ];
    }

    private static Constellation Build(TextRow[] rows, string path)
    {
        TextRow[] data = [.. rows.Data()];
        if (data.Length == 0)
        {
            throw new InvalidDataException($"{path} holds no points: write one on each line, as I and Q.");
        }

        PointColumns columns = PointColumns.FromHeader(rows.SkipLast(data.Length).LastOrDefault(), data[0]) ?? Unnamed(data[0]);
        (_, int label, int i, int q) = columns;
        var lineOf = new Dictionary<Complex, long>();
        Complex[] points = [.. data.Select(ReadPoint)];
        int[] labels = [.. data.Select((row, index) => label < 0 ? index : (int)row.Whole(label, data.Length - 1))];
        return Refusal.BlameFile(path, () => Constellation.FromPoints(points, labels));

        Complex ReadPoint(TextRow row)
        {
            columns.RequireFilled(row);
            Complex point = q < 0 ? row.Complex(i) : new Complex(row.Real(i), row.Real(q));
            return !Complex.IsFinite(point) ? throw row.Line.Error("a point must be finite.")
                : lineOf.TryAdd(point, row.Line.Number) ? point
                : throw row.Line.Error($"this point is a duplicate of the one on line {lineOf[point]}.");
        }
    }

    private static PointColumns Unnamed(TextRow first) => first.Fields.Length switch
    {
        1 => new(1, Label: -1, I: 0, Q: -1),
        2 => new(2, Label: -1, I: 0, Q: 1),
        3 => new(3, Label: 0, I: 1, Q: 2),
        int count => throw first.Line.Error($"there are {count} fields, but a line holds one point: I, or I Q, or label I Q."),
    };

    private static int[] Match(Complex[] points, Constellation labelled, string path)
    {
        int[] labels = [.. points.Select(point => labelled.Points.Index().MinBy(other => Complex.Abs(other.Item - point)).Index)];
        return labelled.Points.Length == points.Length
            && points.Zip(labels).All(pair => Complex.Abs(labelled.Points[pair.Second] - pair.First) < SamePointDistance)
                ? labels
                : throw new InvalidDataException($"{path} labels other points than the {points.Length} of this constellation.");
    }
}
