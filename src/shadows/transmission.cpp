#include "shadows/transmission.h"

#include "shadows/host_passes.h"
#include "shadows/own_engine.h"

namespace penumbra {

Transmission::Transmission(const Settings& settings, gl::Programs& programs)
    : settings_(settings), tintPasses_(tintPassesOf(settings, programs)) {}

int Transmission::marginPixels(const ShadowInputs& inputs) const {
    return inputs.through.glass != nullptr ? tintPasses_.marginPixels : 0;
}

const gl::Texture& Transmission::draw(gl::Passes& passes, const ShadowInputs& inputs, const Mask& mask) {
    const gl::Texture& eitherSide =
        inputs.through.translucency ? addBackLight(passes, inputs, mask) : mask.visibility;
    if (inputs.through.glass == nullptr) {
        return eitherSide;
    }
    inputs.through.glass->bind(passes, inputs.view.moment, gl::PassKind::Other);
    PassRunner::Frame frame = mask.frame;
    frame.givenMask = &eitherSide;
    PassRunner runner(passes, tintPasses_, frame);
    runner.run(mask.lamps);
    return runner.mask();
}

const gl::Texture& Transmission::addBackLight(gl::Passes& passes, const ShadowInputs& inputs,
                                              const Mask& mask) {
    if (!host_) {
        host_ = hostAlone(settings_, mask.map);
    }
    if (!mask.map.drawn) {
        inputs.rayTree.bind(passes, inputs.view.moment, gl::PassKind::Other);
    }
    const gl::Texture& eitherSide = passes.target("visibility on either side", mask.visibility.size(), GL_R8);
    PassRunner(passes, *host_, mask.frame)
        .drawWithHost({.name = "light from behind",
                       .program = {"render/back_lit.frag", {{"CASTS_RAYS", gl::flag(!mask.map.drawn)}}},
                       .inputs = {{"shadowMask", &mask.visibility}}},
                      eitherSide, mask.lamps);
    return eitherSide;
}

}  // namespace penumbra
