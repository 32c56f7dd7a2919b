using System;

namespace UnityEngine
{
    public static partial class Social
    {
        public static extern void ReportScore(long score, string board, Action<bool> callback);
    }
}
