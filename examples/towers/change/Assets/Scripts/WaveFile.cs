using System.IO;

namespace Towers
{
    public static class WaveFile
    {
        // A wave file holds the pause between enemies, such as "1.5".
        public static Wave Load(string path)
        {
            var wave = new Wave();
            wave.secondsBetweenEnemies = float.Parse(File.ReadAllText(path));
            return wave;
        }
    }
}
