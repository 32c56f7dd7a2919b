namespace Ghostref;

static class TypeArguments
{
    /// <summary>Those of the outer types first, as ghostref orders them.</summary>
    public static IEnumerable<ITypeSymbol> Of(INamedTypeSymbol? type) =>
        type is null ? [] : Of(type.ContainingType).Concat(type.TypeArguments);
}
