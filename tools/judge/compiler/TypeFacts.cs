namespace Ghostref.Judge;

static class TypeFacts
{
    /// <summary>The same spelling as <c>spell</c> in tools/judge/compare.ts. An unresolved part is <c>?</c>.</summary>
    public static string Spell(ITypeSymbol type) => type switch
    {
        IErrorTypeSymbol => "?",
        ITypeParameterSymbol => type.Name,
        IArrayTypeSymbol array => $"{Spell(array.ElementType)}[{new string(',', array.Rank - 1)}]",
        IPointerTypeSymbol pointer => $"{Spell(pointer.PointedAtType)}*",
        { IsAnonymousType: true } => "anonymous",
        INamedTypeSymbol { IsTupleType: true } tuple => Generic("System.ValueTuple", tuple.TupleElements.Select(element => element.Type)),
        INamedTypeSymbol named => Generic(FullName(named), TypeArguments.Of(named)),
        _ => "?",
    };

    /// <summary>Null when a base class is unresolved.</summary>
    public static bool? IsUnityObject(ITypeSymbol type)
    {
        if (type is ITypeParameterSymbol parameter)
            return parameter.ConstraintTypes.Aggregate((bool?)false, (found, constraint) => found | IsUnityObject(constraint));
        for (var above = type; above is not null; above = above.BaseType)
        {
            if (above is IErrorTypeSymbol) return null;
            if (above is INamedTypeSymbol && FullName(above) == "UnityEngine.Object") return true;
        }
        return false;
    }

    static string Generic(string name, IEnumerable<ITypeSymbol> arguments) =>
        arguments.Any() ? $"{name}<{string.Join(", ", arguments.Select(Spell))}>" : name;

    static string FullName(ISymbol symbol) =>
        symbol.ContainingSymbol is INamespaceSymbol { IsGlobalNamespace: true } ? symbol.Name : $"{FullName(symbol.ContainingSymbol)}.{symbol.Name}";
}
