using System;
using UnityEngine;
using Object = UnityEngine.Object;

namespace UnityEditor
{
    public partial class Editor : ScriptableObject
    {
        public Object target { get; set; }
        public SerializedObject serializedObject { get; }
        public virtual void OnInspectorGUI() { }
    }

    public partial class EditorWindow : ScriptableObject
    {
        public static extern T GetWindow<T>() where T : EditorWindow;
        public extern void Repaint();
        public extern void Show();
        public extern void Close();
    }

    public sealed partial class EditorApplication
    {
        public delegate void CallbackFunction();
        public static CallbackFunction update;
        public static CallbackFunction delayCall;
        public static event Action hierarchyChanged;
    }

    public sealed partial class EditorPrefs
    {
        public static extern bool GetBool(string key, bool defaultValue = false);
        public static extern string GetString(string key, string defaultValue = "");
        public static extern void SetString(string key, string value);
    }

    public partial class SerializedObject { public extern SerializedProperty FindProperty(string propertyPath); }
    public partial class SerializedProperty { public Object objectReferenceValue { get; set; } }
    public sealed partial class AssetDatabase
    {
        public static extern T LoadAssetAtPath<T>(string assetPath) where T : Object;
        public static extern string GetAssetPath(Object assetObject);
    }
    public sealed partial class EditorGUILayout { public static extern void LabelField(string label); }
    public partial class EditorUtility { public static extern void SetDirty(Object target); }
    public sealed partial class Selection { public static GameObject activeGameObject { get; set; } }
    public partial class Undo { public static extern void DestroyObjectImmediate(Object objectToUndo); }
    public class CustomEditor : Attribute { public extern CustomEditor(Type inspectedType); }
    public sealed class MenuItem : Attribute { public extern MenuItem(string itemName); }
    public class InitializeOnLoadAttribute : Attribute { }
}

namespace UnityEditor.SceneManagement
{
    public class EditorSceneManager : UnityEngine.SceneManagement.SceneManager
    {
        public static extern bool MarkSceneDirty(UnityEngine.SceneManagement.Scene scene);
    }
}

namespace UnityEditor.UI
{
    public class SelectableEditor : Editor { }
}

namespace UnityEditor.Callbacks
{
    public sealed class DidReloadScripts : Attribute { }
}
