#pragma once

#include <memory>
#include <optional>

#include "app/window/comparison.h"
#include "app/window/fixture_watch.h"
#include "app/window/live_reference.h"
#include "app/window/notices.h"
#include "app/window/scene_loader.h"
#include "app/window/tuning.h"
#include "app/window/viewport.h"
#include "bench/benchmark.h"

namespace penumbra {

// What the hold keys change for as long as they are down.
struct Holds {
    bool penumbra = false;
    bool noBlur = false;
    bool flip = false;

    Settings over(Settings settings) const;
};

struct StageOptions {
    Holds holds;
    bool alwaysRedraw = false;
    bool measureError = false;
    bool countWork = false;
};

// The sides to the left and to the right of the divider: one and the same when there is no comparison.
struct Split {
    Side left = Side::A;
    Side right = Side::A;

    Split(const Comparison& comparison, const Holds& holds);
    bool shows(Side side) const { return left == side || right == side; }
};

// Another renderer's picture of visibility, shown in place of one side's technique until that is changed.
struct GivenMask {
    std::string name;
    FloatImage picture;
    Side side = Side::B;
    TechniqueSettings standIn;
    FloatImage atViewSize;
};

// One loaded scene, and all that is drawn and measured of it.
class Stage {
public:
    Stage(gl::Programs& programs, PreparedScene prepared, Notices& notices);

    const LoadedScene& loaded() const { return loaded_; }
    void addView(NamedView view) { loaded_.views.push_back(std::move(view)); }
    // The diagonal of what stands on the ground: the measure of the camera's speed.
    double size() const { return size_; }
    View viewOf(const Settings& settings) const;

    // Draws the sides that show. One that cannot be drawn goes back to the last settings that could.
    void draw(Comparison& comparison, const StageOptions& options);
    bool upToDate(const Comparison& comparison, const Holds& holds) const;
    // Brings back the shadow settings that draw() turned down, now that their shaders may have been mended.
    void retryRefused(Comparison& comparison);

    // Null until that side has a picture.
    const Viewport* viewport(Side side) const { return sides_[side].viewport.get(); }
    const ModeTimes& modeTimes() const { return modeTimes_; }
    const LiveReference& reference() const { return reference_; }
    bool wantsReference() const { return wantsReference_; }

    const std::vector<ShutInLamp>& shutInLamps() const { return fixtures_.shutIn(); }

    // As side B. Throws Error.
    void showMask(const std::filesystem::path& file, Comparison& comparison);
    const GivenMask* maskOn(Side side) const { return mask_ && mask_->side == side ? &*mask_ : nullptr; }
    void swapSides(Comparison& comparison);

    void startMeasuring(const Settings& settings);
    // Does a tenth of a second's work.
    void continueMeasuring();
    void stopMeasuring() { benchmark_.reset(); }
    const Benchmark* measuring() const { return benchmark_.get(); }
    std::optional<BenchResults>& measurements() { return measurements_; }

    // Unlike measuring, this goes on while the picture is drawn.
    void startTuning(const Settings& settings, const TuneOptions& options);
    void continueTuning();
    // Null until it is started. It stays when it has ended, for its results.
    std::unique_ptr<Tuning>& tuning() { return tuning_; }
    bool isTuning() const { return tuning_ && tuning_->running(); }

private:
    struct Refusal {
        Settings wanted;
        Settings instead;
    };
    struct SideState {
        std::unique_ptr<Viewport> viewport;
        std::optional<Settings> lastGood;
        std::optional<Refusal> refusal;
    };

    void updateReference(const Comparison& comparison, const StageOptions& options);
    void watchFixtures(const Settings& settings);
    void drawSide(Side side, Comparison& comparison, const StageOptions& options);
    // The reason, if it fails.
    std::optional<std::string> tryDraw(Side side, const Settings& settings, const StageOptions& stage);

    gl::Programs& programs_;
    Notices& notices_;
    bool software_;
    LoadedScene loaded_;
    double size_;
    GpuScene gpuScene_;
    LiveReference reference_;
    FixtureWatch fixtures_;
    std::string fixtureWarning_;  // as it was last posted
    std::optional<View> referenceView_;
    bool wantsReference_ = false;
    PerSide<SideState> sides_;
    std::optional<GivenMask> mask_;
    ModeTimes modeTimes_;
    std::unique_ptr<Benchmark> benchmark_;
    std::optional<BenchResults> measurements_;
    std::unique_ptr<Tuning> tuning_;
};

}  // namespace penumbra
