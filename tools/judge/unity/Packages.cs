using System;
using System.Threading.Tasks;
using UnityEngine.ResourceManagement.AsyncOperations;

namespace UnityEngine.ResourceManagement.AsyncOperations
{
    public enum AsyncOperationStatus { None, Succeeded, Failed }

    public partial struct AsyncOperationHandle<TObject>
    {
        public TObject Result { get; }
        public bool IsDone { get; }
        public AsyncOperationStatus Status { get; }
        public Task<TObject> Task { get; }
        public event Action<AsyncOperationHandle<TObject>> Completed;
        public extern bool IsValid();
        public extern TObject WaitForCompletion();
    }
}

namespace UnityEngine.AddressableAssets
{
    public static partial class Addressables
    {
        public static extern AsyncOperationHandle<TObject> LoadAssetAsync<TObject>(object key);
        public static extern AsyncOperationHandle<GameObject> InstantiateAsync(object key);
        public static extern void Release<TObject>(AsyncOperationHandle<TObject> handle);
    }

    public partial class AssetReference
    {
        public virtual extern AsyncOperationHandle<TObject> LoadAssetAsync<TObject>();
        public virtual extern AsyncOperationHandle<GameObject> InstantiateAsync();
    }
}

namespace UnityEngine.InputSystem
{
    public partial class InputActionAsset : ScriptableObject { public extern InputAction FindAction(string actionNameOrId); }
    public partial class InputActionReference : ScriptableObject { public InputAction action { get; } }
    public partial class PlayerInput : MonoBehaviour { public InputActionAsset actions { get; set; } }

    public sealed partial class InputAction
    {
        public partial struct CallbackContext { public extern TValue ReadValue<TValue>() where TValue : struct; }
        public event Action<CallbackContext> started;
        public event Action<CallbackContext> performed;
        public event Action<CallbackContext> canceled;
        public extern void Enable();
        public extern void Disable();
        public extern bool WasPressedThisFrame();
    }
}

namespace Unity.Netcode
{
    public abstract partial class NetworkBehaviour : UnityEngine.MonoBehaviour
    {
        public bool IsServer { get; }
        public virtual void OnNetworkSpawn() { }
        public virtual void OnNetworkDespawn() { }
        public virtual void OnDestroy() { }
    }
}

namespace DG.Tweening
{
    public delegate void TweenCallback();

    public abstract class Tween { }

    public abstract class Tweener : Tween { }

    public static class ShortcutExtensions
    {
        public static extern Core.TweenerCore<UnityEngine.Vector3, UnityEngine.Vector3, Plugins.Options.VectorOptions> DOMoveY(
            this UnityEngine.Transform target, float endValue, float duration);
    }

    public static class TweenSettingsExtensions
    {
        public static extern T OnComplete<T>(this T t, TweenCallback action) where T : Tween;
    }
}

namespace DG.Tweening.Core
{
    public class TweenerCore<T1, T2, TPlugOptions> : Tweener where TPlugOptions : struct { }
}

namespace DG.Tweening.Plugins.Options
{
    public struct VectorOptions { }
}

// A library that has no API table.
namespace Acme
{
    public class Panel : UnityEngine.MonoBehaviour { public extern void Close(); }
    public class Fixture : UnityEngine.MonoBehaviour { public extern void Flicker(); }
}
