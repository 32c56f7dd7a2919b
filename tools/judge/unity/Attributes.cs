using System;

namespace UnityEngine
{
    public sealed class SerializeField : Attribute { }
    public sealed class SerializeReference : Attribute { }
    public sealed class HideInInspector : Attribute { }
    public sealed class DisallowMultipleComponent : Attribute { }
    public sealed class ExecuteAlways : Attribute { }
    public sealed class ExecuteInEditMode : Attribute { }
    public sealed class AddComponentMenu : Attribute { public extern AddComponentMenu(string menuName); }
    public sealed class ContextMenu : Attribute { public extern ContextMenu(string itemName); }
    public class DefaultExecutionOrder : Attribute { public extern DefaultExecutionOrder(int order); }
    public abstract class PropertyAttribute : Attribute { }
    public class HeaderAttribute : PropertyAttribute { public extern HeaderAttribute(string header); }
    public class TooltipAttribute : PropertyAttribute { public extern TooltipAttribute(string tooltip); }
    public sealed class RangeAttribute : PropertyAttribute { public extern RangeAttribute(float min, float max); }
    public class SpaceAttribute : PropertyAttribute { }

    [AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
    public sealed class RequireComponent : Attribute
    {
        public extern RequireComponent(Type requiredComponent, Type requiredComponent2 = null, Type requiredComponent3 = null);
    }

    public sealed class CreateAssetMenuAttribute : Attribute
    {
        public string fileName { get; set; }
        public string menuName { get; set; }
    }

    public enum RuntimeInitializeLoadType { AfterSceneLoad, BeforeSceneLoad, AfterAssembliesLoaded, BeforeSplashScreen, SubsystemRegistration }

    public class RuntimeInitializeOnLoadMethodAttribute : Attribute
    {
        public extern RuntimeInitializeOnLoadMethodAttribute(RuntimeInitializeLoadType loadType = default);
    }
}

namespace UnityEngine.Serialization
{
    [AttributeUsage(AttributeTargets.Field, AllowMultiple = true)]
    public class FormerlySerializedAsAttribute : Attribute { public extern FormerlySerializedAsAttribute(string oldName); }
}

namespace UnityEngine.Scripting.APIUpdating
{
    public class MovedFromAttribute : Attribute
    {
        public extern MovedFromAttribute(string sourceNamespace);
        public extern MovedFromAttribute(bool autoUpdateAPI, string sourceNamespace = null, string sourceAssembly = null, string sourceClassName = null);
    }
}

namespace JetBrains.Annotations
{
    public sealed class NotNullAttribute : Attribute { }
    public sealed class CanBeNullAttribute : Attribute { }
    public sealed class UsedImplicitlyAttribute : Attribute { }
}

namespace System.Runtime.CompilerServices
{
    // Records need it, and .NET Standard lacks it.
    public static class IsExternalInit { }
}
