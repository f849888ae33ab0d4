#include "shadows/techniques/techniques.h"
namespace penumbra::techniques {
Technique penumbraMask() {
    Technique t = pcss();
    t.name = "penumbra-mask";
    t.label = "Penumbra mask";
    return t;
}
Technique minFilter() {
    Technique t = pcss();
    t.name = "min-filter";
    t.label = "Min filter";
    return t;
}
}  // namespace penumbra::techniques
