using UnityEngine;

namespace Towers
{
    public class PauseMenu : MonoBehaviour
    {
        public void Resume()
        {
            Time.timeScale = 1f;
            gameObject.SetActive(false);
        }
    }
}
