using System;
using System.Collections;
using System.Runtime.CompilerServices;
using System.Threading;
using UnityEngine;

namespace UnityEngine
{
    public partial class YieldInstruction { }
    public sealed partial class Coroutine : YieldInstruction { }
    public sealed partial class WaitForSeconds : YieldInstruction { public extern WaitForSeconds(float seconds); }
    public sealed partial class WaitForEndOfFrame : YieldInstruction { }
    public sealed partial class WaitForFixedUpdate : YieldInstruction { }
    public partial class WaitForSecondsRealtime : CustomYieldInstruction { public extern WaitForSecondsRealtime(float time); }
    public sealed partial class WaitUntil : CustomYieldInstruction { public extern WaitUntil(Func<bool> predicate); }
    public sealed partial class WaitWhile : CustomYieldInstruction { public extern WaitWhile(Func<bool> predicate); }
    public partial class ResourceRequest : AsyncOperation { public Object asset { get; } }

    public abstract partial class CustomYieldInstruction : IEnumerator
    {
        public object Current { get; }
        public extern bool MoveNext();
        public extern void Reset();
    }

    public partial class AsyncOperation : YieldInstruction
    {
        public bool isDone { get; }
        public float progress { get; }
        public event Action<AsyncOperation> completed;
    }

    public partial class AsyncInstantiateOperation<T> : AsyncOperation
    {
        public T[] Result { get; }
        public extern void WaitForCompletion();
    }

    public partial class Object { public static extern AsyncInstantiateOperation<T> InstantiateAsync<T>(T original) where T : Object; }

    public static partial class AsyncOperationAwaitableExtensions
    {
        public static extern TaskAwaiter GetAwaiter(this AsyncOperation op);
    }

    [AsyncMethodBuilder(typeof(Declarations.Builder<Awaitable>))]
    public partial class Awaitable
    {
        public extern TaskAwaiter GetAwaiter();
        public static extern Awaitable NextFrameAsync(CancellationToken cancellationToken = default);
        public static extern Awaitable EndOfFrameAsync(CancellationToken cancellationToken = default);
        public static extern Awaitable WaitForSecondsAsync(float seconds, CancellationToken cancellationToken = default);
        public static extern MainThreadAwaitable MainThreadAsync();
        public static extern BackgroundThreadAwaitable BackgroundThreadAsync();
    }

    public partial struct MainThreadAwaitable { public extern TaskAwaiter GetAwaiter(); }
    public partial struct BackgroundThreadAwaitable { public extern TaskAwaiter GetAwaiter(); }
}

namespace Cysharp.Threading.Tasks
{
    [AsyncMethodBuilder(typeof(Declarations.Builder<UniTask>))]
    public partial struct UniTask
    {
        public extern TaskAwaiter GetAwaiter();
        public static extern YieldAwaitable Yield();
        public static extern UniTask Yield(CancellationToken cancellationToken);
        public static extern UniTask NextFrame(CancellationToken cancellationToken = default);
        public static extern UniTask Delay(int millisecondsDelay, bool ignoreTimeScale = false, CancellationToken cancellationToken = default);
        public static extern UniTask WaitUntil(Func<bool> predicate, CancellationToken cancellationToken = default);
        public static extern UniTask RunOnThreadPool(Action action);
        public static extern SwitchToMainThreadAwaitable SwitchToMainThread();
        public static extern SwitchToThreadPoolAwaitable SwitchToThreadPool();
    }

    [AsyncMethodBuilder(typeof(Declarations.Builder<UniTaskVoid>))]
    public partial struct UniTaskVoid { public extern void Forget(); }

    public partial struct YieldAwaitable { public extern TaskAwaiter GetAwaiter(); }
    public partial struct SwitchToMainThreadAwaitable { public extern TaskAwaiter GetAwaiter(); }
    public partial struct SwitchToThreadPoolAwaitable { public extern TaskAwaiter GetAwaiter(); }

    public static partial class UniTaskExtensions
    {
        public static extern void Forget(this UniTask task);
        public static extern UniTask AttachExternalCancellation(this UniTask task, CancellationToken cancellationToken);
    }

    public static partial class UniTaskCancellationExtensions
    {
        public static extern CancellationToken GetCancellationTokenOnDestroy(this Component component);
    }
}

namespace Declarations
{
    // What the compiler asks of a type that an async method returns.
    public struct Builder<TTask>
    {
        public TTask Task { get; }
        public static extern Builder<TTask> Create();
        public extern void Start<TMachine>(ref TMachine machine) where TMachine : IAsyncStateMachine;
        public extern void SetStateMachine(IAsyncStateMachine machine);
        public extern void SetException(Exception exception);
        public extern void SetResult();
        public extern void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine);
        public extern void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine);
    }
}
