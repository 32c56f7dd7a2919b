namespace Ghostref.ApiTables;

/// <summary>Spells types without spaces, as src/semantics/api/type-notation.ts reads them.</summary>
sealed class TypeNotation(string homeNamespace)
{
    /// <summary>A type's name within its namespace, such as <c>Dictionary`2+Enumerator</c>.</summary>
    public static string KeyOf(INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? $"{KeyOf(outer)}+{type.MetadataName}" : type.MetadataName;

    public static string FullKeyOf(INamedTypeSymbol type) => $"{type.ContainingNamespace.ToDisplayString()}.{KeyOf(type)}";

    public string Of(ITypeSymbol type) => type switch
    {
        // By position, since versions of a library may name them differently.
        ITypeParameterSymbol { DeclaringType: { } owner } parameter => $"!{TypeArguments.Of(owner.ContainingType).Count() + parameter.Ordinal}",
        ITypeParameterSymbol parameter => $"!!{parameter.Ordinal}",
        IArrayTypeSymbol array => $"{Of(array.ElementType)}[{new string(',', array.Rank - 1)}]",
        IPointerTypeSymbol pointer => $"{Of(pointer.PointedAtType)}*",
        IErrorTypeSymbol => $"?{type.Name}",
        INamedTypeSymbol { IsTupleType: true, TupleElements.Length: > 1, IsDefinition: false } tuple =>
            $"({string.Join(',', tuple.TupleElements.Select(TupleElement))})",
        { SpecialType: SpecialType.System_Object or (>= SpecialType.System_Void and <= SpecialType.System_String) } =>
            type.WithNullableAnnotation(NullableAnnotation.None).ToDisplayString(),
        INamedTypeSymbol named => Named(named),
        _ => "?",
    };

    string TupleElement(IFieldSymbol element) =>
        element.IsExplicitlyNamedTupleElement ? $"{Of(element.Type)}:{element.Name}" : Of(element.Type);

    string Named(INamedTypeSymbol type)
    {
        if (type.ContainingNamespace.IsGlobalNamespace) return $"?{type.Name}";
        var name = type.ContainingNamespace.ToDisplayString() == homeNamespace ? KeyOf(type) : FullKeyOf(type);
        var arguments = TypeArguments.Of(type).Select(Of).ToList();
        return arguments.Count == 0 ? name : $"{name}<{string.Join(',', arguments)}>";
    }
}
