using System;
using System.Threading;
using UnityEngine.Events;

namespace UnityEngine
{
    public partial class Debug
    {
        public static extern bool isDebugBuild { get; }
        public static extern void Log(object message, Object context = null);
        public static extern void LogWarning(object message, Object context = null);
        public static extern void LogError(object message, Object context = null);
        public static extern void LogFormat(string format, params object[] args);
        public static extern void LogException(Exception exception);
        public static extern void Assert(bool condition);
        public static extern void Assert(bool condition, Object context);
        public static extern void Assert(bool condition, string message);
        public static extern void Assert(bool condition, string message, Object context);
    }

    public partial class Time
    {
        public static float time { get; }
        public static float deltaTime { get; }
        public static float fixedDeltaTime { get; }
        public static float realtimeSinceStartup { get; }
        public static float timeScale { get; set; }
        public static int frameCount { get; }
    }

    public partial class Application
    {
        public static bool isPlaying { get; }
        public static bool isEditor { get; }
        public static string dataPath { get; }
        public static string persistentDataPath { get; }
        public static string streamingAssetsPath { get; }
        public static CancellationToken exitCancellationToken { get; }
        public static event Action quitting;
        public delegate void LowMemoryCallback();
        public static event LowMemoryCallback lowMemory;
        public static event Action<bool> focusChanged;
        public static extern void OpenURL(string url);
        public static extern void Quit();
    }

    public sealed partial class Screen
    {
        public static int width { get; }
        public static int height { get; }
    }

    public partial class PlayerPrefs
    {
        public static extern string GetString(string key, string defaultValue = "");
        public static extern void SetString(string key, string value);
        public static extern int GetInt(string key, int defaultValue = 0);
        public static extern void SetInt(string key, int value);
        public static extern float GetFloat(string key, float defaultValue = 0);
        public static extern void SetFloat(string key, float value);
        public static extern bool HasKey(string key);
        public static extern void Save();
    }

    public sealed partial class Resources
    {
        public static extern Object Load(string path);
        public static extern T Load<T>(string path) where T : Object;
        public static extern Object[] LoadAll(string path);
        public static extern T[] LoadAll<T>(string path) where T : Object;
        public static extern ResourceRequest LoadAsync(string path);
        public static extern ResourceRequest LoadAsync<T>(string path) where T : Object;
        public static extern T[] FindObjectsOfTypeAll<T>() where T : Object;
    }

    public partial class TextAsset : Object { public string text { get; } }

    public static partial class JsonUtility
    {
        public static extern string ToJson(object obj);
        public static extern T FromJson<T>(string json);
    }

    public enum KeyCode { None, Space, Escape, Return, A, D, E, F, R, S, W }

    public partial class Input
    {
        public static Vector3 mousePosition { get; }
        public static extern bool GetKey(KeyCode key);
        public static extern bool GetKeyDown(KeyCode key);
        public static extern bool GetButton(string buttonName);
        public static extern bool GetButtonDown(string buttonName);
        public static extern bool GetMouseButton(int button);
        public static extern bool GetMouseButtonDown(int button);
        public static extern float GetAxis(string axisName);
    }
}

namespace UnityEngine.Assertions
{
    public static partial class Assert
    {
        public static extern void IsTrue(bool condition, string message = null);
        public static extern void IsFalse(bool condition, string message = null);
        public static extern void IsNull<T>(T value, string message = null) where T : class;
        public static extern void IsNotNull<T>(T value, string message = null) where T : class;
        public static extern void AreEqual<T>(T expected, T actual);
    }
}

namespace UnityEngine.Events
{
    public delegate void UnityAction();
    public delegate void UnityAction<T0>(T0 arg0);
    public delegate void UnityAction<T0, T1>(T0 arg0, T1 arg1);
    public abstract partial class UnityEventBase { public extern void RemoveAllListeners(); }

    public partial class UnityEvent : UnityEventBase
    {
        public extern void AddListener(UnityAction call);
        public extern void RemoveListener(UnityAction call);
        public extern void Invoke();
    }

    public partial class UnityEvent<T0> : UnityEventBase
    {
        public extern void AddListener(UnityAction<T0> call);
        public extern void RemoveListener(UnityAction<T0> call);
        public extern void Invoke(T0 arg0);
    }
}

namespace UnityEngine.SceneManagement
{
    public enum LoadSceneMode { Single, Additive }

    public partial struct Scene
    {
        public string name { get; set; }
        public int buildIndex { get; }
        public bool isLoaded { get; }
    }

    public partial class SceneManager
    {
        public static event UnityAction<Scene, LoadSceneMode> sceneLoaded;
        public static event UnityAction<Scene> sceneUnloaded;
        public static event UnityAction<Scene, Scene> activeSceneChanged;
        public static extern Scene GetActiveScene();
        public static extern void LoadScene(string sceneName, LoadSceneMode mode = default);
        public static extern void LoadScene(int sceneBuildIndex, LoadSceneMode mode = default);
        public static extern AsyncOperation LoadSceneAsync(string sceneName, LoadSceneMode mode = default);
        public static extern AsyncOperation UnloadSceneAsync(string sceneName);
    }
}

namespace UnityEngine.Networking
{
    public partial class UnityWebRequestAsyncOperation : AsyncOperation { }
    public partial class DownloadHandler { public string text { get; } }

    public partial class UnityWebRequest : IDisposable
    {
        public DownloadHandler downloadHandler { get; set; }
        public static extern UnityWebRequest Get(string uri);
        public extern UnityWebRequestAsyncOperation SendWebRequest();
        public extern void Dispose();
    }
}

namespace UnityEngine.TestTools
{
    public class UnityTestAttribute : Attribute { }
}
