// Declarations for compiling the cases: names and signatures only. Types are partial, so other files can add members.
using System;
using System.Collections;
using System.Collections.Generic;
using System.Threading;
using UnityEngine.SceneManagement;

namespace UnityEngine
{
    public partial class Object
    {
        public string name { get; set; }
        public HideFlags hideFlags { get; set; }
        public extern int GetInstanceID();
        public override extern bool Equals(object other);
        public override extern int GetHashCode();
        public override extern string ToString();
        public static extern bool operator ==(Object x, Object y);
        public static extern bool operator !=(Object x, Object y);
        public static extern implicit operator bool(Object exists);
        public static extern void Destroy(Object obj, float t = 0);
        public static extern void DestroyImmediate(Object obj, bool allowDestroyingAssets = false);
        public static extern void DontDestroyOnLoad(Object target);
        public static extern Object Instantiate(Object original);
        public static extern T Instantiate<T>(T original) where T : Object;
        public static extern T Instantiate<T>(T original, Transform parent, bool worldPositionStays = false) where T : Object;
        public static extern T Instantiate<T>(T original, Vector3 position, Quaternion rotation, Transform parent = null) where T : Object;
        public static extern Object FindObjectOfType(Type type);
        public static extern T FindObjectOfType<T>(bool includeInactive = false) where T : Object;
        public static extern T[] FindObjectsOfType<T>(bool includeInactive = false) where T : Object;
        public static extern T FindFirstObjectByType<T>(FindObjectsInactive findObjectsInactive = default) where T : Object;
        public static extern T FindAnyObjectByType<T>(FindObjectsInactive findObjectsInactive = default) where T : Object;
        public static extern T[] FindObjectsByType<T>(FindObjectsSortMode sortMode) where T : Object;
    }

    public sealed partial class GameObject : Object
    {
        public extern GameObject();
        public extern GameObject(string name, params Type[] components);
        public Transform transform { get; }
        public GameObject gameObject { get; }
        public Scene scene { get; }
        public string tag { get; set; }
        public int layer { get; set; }
        public bool activeSelf { get; }
        public bool activeInHierarchy { get; }
        public extern void SetActive(bool value);
        public extern bool CompareTag(string tag);
        public extern void SendMessage(string methodName, object value = null);
        public extern void SendMessage(string methodName, SendMessageOptions options);
        public extern T AddComponent<T>() where T : Component;
        public extern Component AddComponent(Type componentType);
        public extern T GetComponent<T>();
        public extern Component GetComponent(Type type);
        public extern Component GetComponent(string type);
        public extern bool TryGetComponent<T>(out T component);
        public extern T GetComponentInChildren<T>(bool includeInactive = false);
        public extern T GetComponentInParent<T>(bool includeInactive = false);
        public extern T[] GetComponents<T>();
        public extern T[] GetComponentsInChildren<T>(bool includeInactive = false);
        public extern T[] GetComponentsInParent<T>(bool includeInactive = false);
        public static extern GameObject CreatePrimitive(PrimitiveType type);
        public static extern GameObject Find(string name);
        public static extern GameObject FindWithTag(string tag);
        public static extern GameObject FindGameObjectWithTag(string tag);
        public static extern GameObject[] FindGameObjectsWithTag(string tag);
    }

    public partial class Component : Object
    {
        public Transform transform { get; }
        public GameObject gameObject { get; }
        public string tag { get; set; }
        public extern bool CompareTag(string tag);
        public extern void SendMessage(string methodName, object value = null);
        public extern void SendMessage(string methodName, SendMessageOptions options);
        public extern void BroadcastMessage(string methodName, object parameter = null);
        public extern T GetComponent<T>();
        public extern Component GetComponent(Type type);
        public extern Component GetComponent(string type);
        public extern bool TryGetComponent<T>(out T component);
        public extern bool TryGetComponent(Type type, out Component component);
        public extern T GetComponentInChildren<T>(bool includeInactive = false);
        public extern T GetComponentInParent<T>(bool includeInactive = false);
        public extern T[] GetComponents<T>();
        public extern void GetComponents<T>(List<T> results);
        public extern T[] GetComponentsInChildren<T>(bool includeInactive = false);
        public extern void GetComponentsInChildren<T>(List<T> results);
        public extern T[] GetComponentsInParent<T>(bool includeInactive = false);
    }

    public partial class Behaviour : Component
    {
        public bool enabled { get; set; }
        public bool isActiveAndEnabled { get; }
    }

    public partial class MonoBehaviour : Behaviour
    {
        public CancellationToken destroyCancellationToken { get; }
        public extern Coroutine StartCoroutine(IEnumerator routine);
        public extern Coroutine StartCoroutine(string methodName);
        public extern void StopCoroutine(Coroutine routine);
        public extern void StopCoroutine(IEnumerator routine);
        public extern void StopAllCoroutines();
        public extern void Invoke(string methodName, float time);
        public extern void InvokeRepeating(string methodName, float time, float repeatRate);
        public extern void CancelInvoke();
        public static extern void print(object message);
    }

    public partial class ScriptableObject : Object
    {
        public static extern T CreateInstance<T>() where T : ScriptableObject;
        public static extern ScriptableObject CreateInstance(Type type);
    }

    public partial class Transform : Component, IEnumerable
    {
        protected extern Transform();
        public Vector3 position { get; set; }
        public Vector3 localPosition { get; set; }
        public Vector3 localScale { get; set; }
        public Vector3 eulerAngles { get; set; }
        public Vector3 forward { get; set; }
        public Vector3 right { get; set; }
        public Vector3 up { get; set; }
        public Quaternion rotation { get; set; }
        public Quaternion localRotation { get; set; }
        public Transform parent { get; set; }
        public Transform root { get; }
        public int childCount { get; }
        public extern Transform Find(string n);
        public extern Transform GetChild(int index);
        public extern void SetParent(Transform parent, bool worldPositionStays = true);
        public extern void DetachChildren();
        public extern void LookAt(Transform target);
        public extern void LookAt(Vector3 worldPosition);
        public extern void Translate(Vector3 translation);
        public extern void Translate(float x, float y, float z);
        public extern void Rotate(Vector3 eulers);
        public extern void Rotate(float xAngle, float yAngle, float zAngle);
        public extern IEnumerator GetEnumerator();
    }

    public sealed partial class RectTransform : Transform
    {
        public Vector2 anchoredPosition { get; set; }
        public Vector2 sizeDelta { get; set; }
    }

    public enum HideFlags { None, HideInHierarchy, DontSave, HideAndDontSave }
    public enum FindObjectsInactive { Exclude, Include }
    public enum FindObjectsSortMode { None, InstanceID }
    public enum PrimitiveType { Sphere, Capsule, Cylinder, Cube, Plane, Quad }
    public partial class MissingReferenceException : SystemException { }

    public interface ISerializationCallbackReceiver
    {
        void OnBeforeSerialize();
        void OnAfterDeserialize();
    }
}
