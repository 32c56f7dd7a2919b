using System;

namespace UnityEngine
{
    public partial struct Vector2
    {
        public float x, y;
        public extern Vector2(float x, float y);
        public static Vector2 zero { get; }
        public static Vector2 one { get; }
        public static Vector2 up { get; }
        public float magnitude { get; }
        public static extern Vector2 operator +(Vector2 a, Vector2 b);
        public static extern Vector2 operator -(Vector2 a, Vector2 b);
        public static extern Vector2 operator *(Vector2 a, float d);
        public static extern bool operator ==(Vector2 lhs, Vector2 rhs);
        public static extern bool operator !=(Vector2 lhs, Vector2 rhs);
        public static extern implicit operator Vector2(Vector3 v);
        public static extern implicit operator Vector3(Vector2 v);
    }

    public partial struct Vector3 : IEquatable<Vector3>, IFormattable
    {
        public float x, y, z;
        public extern Vector3(float x, float y, float z = 0);
        public static Vector3 zero { get; }
        public static Vector3 one { get; }
        public static Vector3 up { get; }
        public static Vector3 down { get; }
        public static Vector3 right { get; }
        public static Vector3 forward { get; }
        public Vector3 normalized { get; }
        public float magnitude { get; }
        public float sqrMagnitude { get; }
        public extern bool Equals(Vector3 other);
        public extern string ToString(string format);
        public extern string ToString(string format, IFormatProvider formatProvider);
        public static extern float Distance(Vector3 a, Vector3 b);
        public static extern Vector3 Lerp(Vector3 a, Vector3 b, float t);
        public static extern Vector3 Slerp(Vector3 a, Vector3 b, float t);
        public static extern Vector3 MoveTowards(Vector3 current, Vector3 target, float maxDistanceDelta);
        public static extern Vector3 operator +(Vector3 a, Vector3 b);
        public static extern Vector3 operator -(Vector3 a, Vector3 b);
        public static extern Vector3 operator -(Vector3 a);
        public static extern Vector3 operator *(Vector3 a, float d);
        public static extern Vector3 operator *(float d, Vector3 a);
        public static extern Vector3 operator /(Vector3 a, float d);
        public static extern bool operator ==(Vector3 lhs, Vector3 rhs);
        public static extern bool operator !=(Vector3 lhs, Vector3 rhs);
    }

    public partial struct Vector2Int
    {
        public extern Vector2Int(int x, int y);
        public int x { get; set; }
        public int y { get; set; }
    }

    public partial struct Vector4 { public float x, y, z, w; }
    public partial struct Rect { public extern Rect(float x, float y, float width, float height); }
    public partial struct Bounds { public Vector3 center { get; set; } }
    public partial struct Ray { public extern Ray(Vector3 origin, Vector3 direction); }

    public partial struct Quaternion
    {
        public static Quaternion identity { get; }
        public static extern Quaternion Euler(float x, float y, float z);
        public static extern Quaternion LookRotation(Vector3 forward);
    }

    public partial struct Color
    {
        public float r, g, b, a;
        public extern Color(float r, float g, float b, float a = 1);
        public static Color red { get; }
        public static Color green { get; }
        public static Color blue { get; }
        public static Color white { get; }
        public static Color black { get; }
        public static Color clear { get; }
    }

    public partial struct Mathf
    {
        public const float PI = 3.14159274f;
        public static extern float Abs(float f);
        public static extern float Sin(float f);
        public static extern float Sqrt(float f);
        public static extern float Min(float a, float b);
        public static extern int Min(int a, int b);
        public static extern float Max(float a, float b);
        public static extern int Max(int a, int b);
        public static extern float Clamp(float value, float min, float max);
        public static extern float Clamp01(float value);
        public static extern float Lerp(float a, float b, float t);
        public static extern float PerlinNoise(float x, float y);
        public static extern int RoundToInt(float f);
        public static extern bool Approximately(float a, float b);
    }

    public static partial class Random
    {
        public static float value { get; }
        public static Vector3 insideUnitSphere { get; }
        public static extern float Range(float minInclusive, float maxInclusive);
        public static extern int Range(int minInclusive, int maxExclusive);
    }

    public partial class AnimationCurve { public extern float Evaluate(float time); }
    public partial class Gradient { }
}
