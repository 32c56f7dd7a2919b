using UnityEngine;
using UnityEngine.Events;
using UnityEngine.EventSystems;
using UnityEngine.UI;

namespace UnityEngine
{
    public sealed partial class Canvas : Behaviour { public Camera worldCamera { get; set; } }
    public sealed partial class CanvasGroup : Behaviour { public float alpha { get; set; } }
    public partial class GUIContent { public extern GUIContent(string text); }
    public sealed partial class GUIStyle { }
    public partial class GUI { public static extern void Label(Rect position, string text); }

    public partial class GUILayout
    {
        public static extern void Label(string text);
        public static extern bool Button(string text);
    }
}

namespace UnityEngine.EventSystems
{
    public abstract partial class UIBehaviour : MonoBehaviour
    {
        protected virtual void Awake() { }
        protected virtual void OnEnable() { }
        protected virtual void Start() { }
        protected virtual void OnDisable() { }
        protected virtual void OnDestroy() { }
    }

    public partial class EventSystem : UIBehaviour
    {
        public static EventSystem current { get; set; }
        public GameObject currentSelectedGameObject { get; }
    }
}

namespace UnityEngine.UI
{
    public abstract partial class Graphic : UIBehaviour { public virtual Color color { get; set; } }
    public abstract partial class MaskableGraphic : Graphic { }
    public partial class Text : MaskableGraphic { public virtual string text { get; set; } }
    public partial class Selectable : UIBehaviour { public bool interactable { get; set; } }
    public partial class InputField : Selectable { public string text { get; set; } }
    public partial class Toggle : Selectable { public bool isOn { get; set; } }

    public partial class Image : MaskableGraphic
    {
        public Sprite sprite { get; set; }
        public float fillAmount { get; set; }
    }

    public partial class Button : Selectable
    {
        public class ButtonClickedEvent : UnityEvent { }
        public ButtonClickedEvent onClick { get; set; }
    }

    public partial class Slider : Selectable
    {
        public class SliderEvent : UnityEvent<float> { }
        public SliderEvent onValueChanged { get; set; }
        public virtual float value { get; set; }
    }
}

namespace TMPro
{
    public abstract partial class TMP_Text : MaskableGraphic
    {
        public virtual string text { get; set; }
        public extern void SetText(string sourceText);
    }

    public partial class TextMeshPro : TMP_Text { }
    public partial class TextMeshProUGUI : TMP_Text { }
    public partial class TMP_InputField : Selectable { public string text { get; set; } }
}
