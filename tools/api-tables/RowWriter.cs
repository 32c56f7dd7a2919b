namespace Ghostref.ApiTables;

/// <summary>Turns a type and its members into rows. docs/api-tables.md describes the columns.</summary>
sealed class RowWriter(INamedTypeSymbol type, ThreadFacts? threads)
{
    static readonly HashSet<string> KeptAttributes =
        ["Conditional", "DoesNotReturn", "Flags", "NonSerialized", "Obsolete", "Serializable", "SerializeField", "SerializeReference"];

    readonly TypeNotation notation = new(type.ContainingNamespace.ToDisplayString());

    /// <param name="isSecondary">The preferred version lacks the type, perhaps because it moved to another namespace.</param>
    public TypeEntry Entry(bool isSecondary)
    {
        var key = TypeNotation.KeyOf(type);
        var interfaces = type.Interfaces.Where(item => item is IErrorTypeSymbol || VisibleApi.IsVisible(item));
        var row = Row(
            key,
            type.TypeKind.ToString().ToLowerInvariant().Replace("structure", "struct"),
            Words(TypeFlags(isSecondary)),
            type.BaseType is null ? "" : notation.Of(type.BaseType),
            Words(interfaces.Select(notation.Of)),
            Words(type.TypeParameters.Select(TypeParameter)));
        var isHusk = type.GetAttributes().Any(use => use.ShortName() == "Obsolete" && use.ConstructorArguments is [_, { Value: true }]);
        return new(type.ContainingNamespace.ToDisplayString(), key, row, isHusk, [.. VisibleApi.MembersOf(type).Select(Member)]);
    }

    MemberEntry Member(ISymbol member)
    {
        var name = NameOf(member);
        if (type.TypeKind == TypeKind.Enum) return new(name, name, name, IsExtension: false);

        var method = member as IMethodSymbol;
        var parameters = method?.Parameters ?? (member as IPropertySymbol)?.Parameters ?? [];
        var (kind, valueType) = KindAndTypeOf(member);
        var row = Row(
            name,
            kind,
            Words(MemberFlags(member)),
            notation.Of(valueType),
            Words(parameters.Select(Parameter)),
            Words(method?.TypeParameters.Select(TypeParameter) ?? []));

        var signature = name;
        if (method is not null || !parameters.IsEmpty)
            signature += $"`{method?.Arity} {Words(parameters.Select(item => notation.Of(item.Type) + (item.RefKind is RefKind.Ref or RefKind.Out ? "&" : "")))}";
        if (method?.MethodKind == MethodKind.Conversion) signature += $" {notation.Of(valueType)}";
        return new(name, signature, row, method?.IsExtensionMethod ?? false);
    }

    static string NameOf(ISymbol member) => member switch
    {
        IPropertySymbol { IsIndexer: true } => "this[]",
        IMethodSymbol { MethodKind: MethodKind.Conversion } => member.Name["op_".Length..].ToLowerInvariant(),
        IMethodSymbol { MethodKind: MethodKind.UserDefinedOperator } => SyntaxFacts.GetText(SyntaxFacts.GetOperatorKind(member.Name)),
        _ => member.Name,
    };

    static (string Kind, ITypeSymbol Type) KindAndTypeOf(ISymbol member) => member switch
    {
        IFieldSymbol field => ("f", field.Type),
        IPropertySymbol property => ("p", property.Type),
        IEventSymbol @event => ("e", @event.Type),
        IMethodSymbol { MethodKind: MethodKind.Constructor } method => ("c", method.ReturnType),
        IMethodSymbol { MethodKind: MethodKind.UserDefinedOperator } method => ("o", method.ReturnType),
        IMethodSymbol { MethodKind: MethodKind.Conversion } method => ("v", method.ReturnType),
        IMethodSymbol method => (method.IsExtensionMethod ? "x" : "m", method.ReturnType),
        _ => throw new InvalidOperationException($"{member} is not a member."),
    };

    IEnumerable<string> TypeFlags(bool isSecondary)
    {
        var isClass = type.TypeKind == TypeKind.Class;
        var isSerializable = type.IsSerializable && type.TypeKind is TypeKind.Class or TypeKind.Struct;
        return Flags(
            type,
            (isClass && type.IsAbstract, "abstract"),
            (isClass && type.IsSealed, "sealed"),
            (type.IsRefLikeType, "ref"),
            (type.IsReadOnly, "readonly"),
            (type.IsRecord, "record"),
            (isSecondary, "secondary"),
            (isSerializable, "@Serializable"));
    }

    IEnumerable<string> MemberFlags(ISymbol member) =>
        Flags(
            member,
            (member is IFieldSymbol { IsConst: true }, "const"),
            (member is IFieldSymbol { IsReadOnly: true }, "readonly"),
            (member.IsAbstract && type.TypeKind != TypeKind.Interface, "abstract"),
            (member.IsVirtual && type.TypeKind != TypeKind.Delegate, "virtual"),
            (member.IsOverride, "override"),
            (member.IsSealed, "sealed"),
            (threads?.NeedsMainThread(member) ?? false, "mainThread"));

    static IEnumerable<string> Flags(ISymbol symbol, params (bool Holds, string Word)[] flags)
    {
        var attributes = symbol.GetAttributes().Select(Attributes.ShortName).Where(KeptAttributes.Contains);
        (bool Holds, string Word)[] common = [(symbol.DeclaredAccessibility != Accessibility.Public, "protected"), (symbol.IsStatic, "static")];
        return Holding([.. common, .. flags]).Concat(attributes.Select(name => $"@{name}")).Distinct();
    }

    string Parameter(IParameterSymbol parameter)
    {
        var modifier = parameter.RefKind switch
        {
            RefKind.Ref => ":ref",
            RefKind.Out => ":out",
            RefKind.In or RefKind.RefReadOnlyParameter => ":in",
            _ => parameter.IsParams ? ":params" : "",
        };
        return $"{parameter.Name}{(parameter.IsOptional ? "?" : "")}{modifier}={notation.Of(parameter.Type)}";
    }

    string TypeParameter(ITypeParameterSymbol parameter)
    {
        var keywords = Holding(
            (parameter.Variance == VarianceKind.In, ":in"),
            (parameter.Variance == VarianceKind.Out, ":out"),
            (parameter.HasReferenceTypeConstraint, ":class"),
            (parameter.HasValueTypeConstraint && !parameter.HasUnmanagedTypeConstraint, ":struct"),
            (parameter.HasUnmanagedTypeConstraint, ":unmanaged"),
            (parameter.HasNotNullConstraint, ":notnull"),
            (parameter.HasConstructorConstraint, ":new"));
        var constraints = parameter.ConstraintTypes.Select(constraint => $"={notation.Of(constraint)}");
        return parameter.Name + string.Concat(keywords.Concat(constraints));
    }

    static IEnumerable<string> Holding(params (bool Holds, string Word)[] flags) => flags.Where(flag => flag.Holds).Select(flag => flag.Word);

    static string Words(IEnumerable<string> words) => string.Join(' ', words);

    static string Row(params string[] columns) => string.Join('\t', columns).TrimEnd('\t');
}
