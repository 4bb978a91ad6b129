using System.Runtime.ExceptionServices;
using System.Text;
using Influence.Data.Formats.Stored;

namespace Influence.Data.Formats.R;

/// <summary>
/// R's serialization format, versions 2 and 3, as "R Internals" describes it. Nothing is evaluated: code, promises and
/// environments are read only to find where they end.
/// </summary>
internal sealed class RUnserializer
{
    // R's own stack ends well before this depth. An overflow cannot be caught, so the reading has a stack to match.
    private const int DeepestNesting = 100_000;
    private const int StackForLevel = 2_000;
    private const int BytesForObject = 100;

    private const int HasAttributes = 1 << 9;
    private const int HasTag = 1 << 10;
    private const int IsLatin1 = 1 << 14;
    private const int IsUtf8 = 1 << 15;

    private readonly ByteReader _bytes;
    private readonly AlternativeForms _alternatives;
    private readonly List<RObject> _references = [];
    private readonly StringPool _utf8 = new(Encoding.UTF8);
    private readonly StringPool _western = new(CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
    private readonly StringPool _native;
    private double _memory;
    private int _depth;

    /// <summary>Reads the header, from after its mark of the format.</summary>
    public RUnserializer(ByteReader bytes, AlternativeForms alternatives, ReadOptions options)
    {
        (_bytes, _alternatives) = (bytes, alternatives);
        int version = bytes.Int32();
        bytes.Skip(2 * sizeof(int));
        string native = version == 3 ? _utf8.Decode(bytes.Take(bytes.Int32())) : "";
        bool isCodePage = native.StartsWith("CP", StringComparison.Ordinal);
        _native = StringPool.Undeclared(options with { Encoding = options.Encoding ?? (isCodePage ? native : null) });
    }

    /// <summary>The object that the file holds.</summary>
    public RObject ReadWhole()
    {
        var (saved, failure) = (RObject.Nothing, default(ExceptionDispatchInfo));
        void Run()
        {
            try
            {
                saved = Read();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }

        var thread = new Thread(Run, DeepestNesting * StackForLevel) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return saved;
    }

    private static RType TypeOf(int flags) => (RType)(flags & 0xFF);

    private static bool IsCell(int flags) =>
        TypeOf(flags) is RType.Pairlist or RType.Call or RType.Closure or RType.Promise or RType.Dots;

    private static bool IsCellOfCode(RType kind) =>
        kind
            is RType.Call
                or RType.Pairlist
                or RType.AttributedCall
                or RType.AttributedPairlist
                or RType.FirstOfRepeatedCode;

    private RObject Read() => Read(_bytes.Int32());

    private RObject Read(int flags)
    {
        Descend();
        var read = TypeOf(flags) switch
        {
            RType.BaseEnvironment or RType.EmptyEnvironment or (>= RType.BaseNamespace and <= RType.Null) =>
                RObject.Nothing,
            RType.Reference => _references[(flags >>> 8 == 0 ? _bytes.Int32() : flags >>> 8) - 1],
            RType.Symbol => Remember(new(RType.Strings, new[] { ReadString(_bytes.Int32()) })),
            RType.Persistent or RType.Package or RType.Namespace => SkipNames(),
            RType.Environment => SkipEnvironment(),
            RType.Alternative => ReadAlternative(),
            _ when IsCell(flags) => ReadCells(flags),
            _ => WithAttributes(ReadBody(flags), flags),
        };
        _depth--;
        return read;
    }

    private void Descend()
    {
        if (++_depth > DeepestNesting)
            throw new UnreadableException(
                FormattableString.Invariant($"an object is nested over {DeepestNesting:N0} deep"),
                "In R, save the data frame alone with saveRDS()."
            );
        Reserve(BytesForObject);
    }

    private void Reserve(double bytes) => Limits.CheckMemory(_memory += bytes);

    private RObject WithAttributes(RObject body, int flags) =>
        (flags & HasAttributes) == 0 ? body : body with { Attributes = Read() };

    private RObject Remember(RObject referent)
    {
        _references.Add(referent);
        return referent;
    }

    private RObject ReadBody(int flags)
    {
        switch (TypeOf(flags))
        {
            case RType.Logicals or RType.Integers:
                double[] wholes = Vector(sizeof(int), () =>
                    _bytes.Int32() is not int.MinValue and var whole ? whole : double.NaN
                );
                return new(TypeOf(flags), wholes);
            case RType.Reals:
                return new(RType.Reals, Vector(sizeof(double), _bytes.Double));
            case RType.Strings:
                return new(RType.Strings, Vector(sizeof(int), () => ReadString(_bytes.Int32())));
            case RType.List or RType.Expressions:
                return new(RType.List, Vector(sizeof(int), Read));
            case RType.Complexes:
                _bytes.Skip(2L * sizeof(double) * _bytes.Int32());
                break;
            case RType.Raw or RType.Special or RType.Builtin:
                _bytes.Skip(_bytes.Int32());
                break;
            case RType.Pointer:
                Remember(RObject.Nothing);
                SkipItems(2);
                break;
            case RType.WeakReference:
                Remember(RObject.Nothing);
                break;
            case RType.ByteCode:
                _bytes.Skip(sizeof(int));
                SkipByteCode();
                break;
            case not RType.S4:
                throw ByteReader.CutShort();
        }

        return RObject.Nothing;
    }

    private T[] Vector<T>(int bytesEach, Func<T> read)
    {
        long length = _bytes.Counted(_bytes.Int32(), bytesEach);
        Reserve(length * sizeof(double));
        var values = new T[length];
        for (int i = 0; i < values.Length; i++)
            values[i] = read();
        return values;
    }

    private string? ReadString(int flags)
    {
        int length = TypeOf(flags) == RType.String ? _bytes.Int32() : throw ByteReader.CutShort();
        var pool =
            (flags & IsUtf8) != 0 ? _utf8
            : (flags & IsLatin1) != 0 ? _western
            : _native;
        return length == -1 ? null : pool.Decode(_bytes.Take(length));
    }

    /// <summary>Each cell is followed by the rest of its list, which is read in a loop since it may be long.</summary>
    private RObject ReadCells(int flags)
    {
        bool isData = TypeOf(flags) == RType.Pairlist;
        List<RObject> items = [];
        List<string?> tags = [];
        for (; IsCell(flags); flags = _bytes.Int32())
        {
            SkipItems((flags & HasAttributes) == 0 ? 0 : 1);
            tags.Add((flags & HasTag) == 0 ? null : Read().Texts.FirstOrDefault());
            items.Add(Read());
        }

        var tail = Read(flags);
        return isData ? new(RType.Pairlist, items.ToArray()) { Tags = [.. tags], Tail = tail } : RObject.Nothing;
    }

    private RObject ReadAlternative()
    {
        var (info, state, attributes) = (Read(), Read(), Read());
        return _alternatives.Restore(info, state) with { Attributes = attributes };
    }

    private void SkipItems(int count)
    {
        for (int i = 0; i < count; i++)
            Read();
    }

    private RObject SkipNames()
    {
        _bytes.Skip(sizeof(int));
        Vector(sizeof(int), () => ReadString(_bytes.Int32()));
        return Remember(RObject.Nothing);
    }

    /// <summary>Whether it is locked, then its parent, frame, hash table and attributes.</summary>
    private RObject SkipEnvironment()
    {
        _bytes.Skip(sizeof(int));
        Remember(RObject.Nothing);
        SkipItems(4);
        return RObject.Nothing;
    }

    /// <summary>The instructions, then the constants.</summary>
    private void SkipByteCode()
    {
        Read();
        for (int left = _bytes.Int32(); left > 0; left--)
            SkipConstant((RType)_bytes.Int32());
    }

    private void SkipConstant(RType kind)
    {
        Descend();
        for (; IsCellOfCode(kind); kind = (RType)_bytes.Int32())
        {
            if (kind == RType.FirstOfRepeatedCode)
            {
                _bytes.Skip(sizeof(int));
                kind = (RType)_bytes.Int32();
            }

            SkipItems(kind is RType.AttributedCall or RType.AttributedPairlist ? 2 : 1);
            SkipConstant((RType)_bytes.Int32());
        }

        if (kind == RType.ByteCode)
            SkipByteCode();
        else if (kind == RType.RepeatedCode)
            _bytes.Skip(sizeof(int));
        else
            Read();
        _depth--;
    }
}
