#include "app/window/session.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "app/placed_walk.h"
#include "app/window/file_kinds.h"
#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "bench/preset_library.h"
#include "placement/scene_choices.h"
#include "settings/shell_command.h"
#include "shadows/technique_list.h"
#include "tune/tune_files.h"

namespace penumbra {
namespace {

constexpr std::string_view usersTechnique = "custom";

// B starts as the truth.
Settings firstRival(Settings settings) {
    settings.technique.name = isRayTraced(settings) ? "pcss" : "reference";
    return settings;
}

bool canChoose(const Technique& technique, const Settings& settings) {
    return !technique.fromUser || !settings.technique.shader.empty();
}

std::filesystem::path fullPath(const std::filesystem::path& file) {
    std::error_code error;
    const std::filesystem::path full = std::filesystem::absolute(file, error);
    return error ? file : full.lexically_normal();
}

}  // namespace

Session::Session(const Launch& launch)
    : comparison(launch.settings, firstRival(launch.settings)),
      launch_(launch),
      programs_(launch.shaderDirectory) {
    programs_.dumpTo(launch.dumpShaders);
    printLine(fmt::format("F1 lists the keys. F4 reads shaders from {}", utf8FromPath(shaderDirectory())));
    load({launch.scene, launch.settings.scene}, Placement::FromLaunch, launch.guessable);
}

void Session::advance(double seconds) {
    notices.age(seconds);
    std::erase_if(abandonedLoaders_, [](const auto& loader) { return loader->finished(); });
    if (loader_) {
        loader_->serve();
        if (loader_->finished()) {
            finishLoad();
        }
    }
    if (!stage_ || stage_->measuring() != nullptr) {
        return;
    }
    followSceneSettings(false);
    watchShaders();
    if (tour_) {
        tour_->advance(settings(), seconds);
    }
    walker_.advance(settings(), seconds);
    if (preferences.animateLight) {
        circleLight(settings(), *stage_->loaded().scene, preferences.lightDegreesPerSecond * seconds);
    }
    // The reference needs a pose that holds still.
    if (const double duration = clipSeconds();
        preferences.playing && duration > 0 && !stage_->wantsReference()) {
        settings().animation.time = std::fmod(std::max(settings().animation.time, 0.0) + seconds, duration);
    }
    if (std::string note = lightShapeNote(settings()); !note.empty() && shapeNotes_.insert(note).second) {
        notices.post("light shape", Severity::Info, note);
    }
}

double Session::clipSeconds() {
    const Scene& scene = *stage_->loaded().scene;
    return durationOf(scene.assembly.rig, findClip(scene, settings().animation.clip));
}

void Session::open(const std::filesystem::path& file) {
    const FileKind kind = fileKindOf(file);
    notices.clear("open");
    if (loader_ && (kind != FileKind::Scene || !stage_)) {
        openAfterLoad_.push_back(file);
    } else if (kind == FileKind::Scene) {
        load({fullPath(file)}, Placement::FirstView, Guessable::all());
    } else if (kind == FileKind::Preset) {
        applyPreset(file);
    } else if (kind == FileKind::Lights) {
        openLights(file);
    } else if (kind == FileKind::Walk) {
        startWalk(utf8FromPath(file));
    } else if (kind == FileKind::Shader) {
        useShader(fullPath(file));
    } else if (kind == FileKind::Mask) {
        showMask(file);
    } else {
        notices.post(
            "open", Severity::Failure,
            fmt::format(
                "cannot open {}: choose a scene (.obj, .gltf, .glb), a preset, lights or a walk (.json), a "
                "shader (.glsl), an export's folder or a mask (.png)",
                utf8FromPath(file)));
    }
}

void Session::useShader(const std::filesystem::path& file) {
    try {
        Assignments chosen{{findSetting("shader"), utf8FromPath(file)}};
        chooseShaderTechnique(chosen);
        assign(settings(), settingsOfExport(chosen));
        assign(settings(), chosen);
        fillPositions();
    } catch (const Error& error) {
        notices.post("open", Severity::Failure, error.what());
    }
}

void Session::load(const SceneSource& source, Placement placement, const Guessable& guessable) {
    if (loader_) {
        loader_->abandon();
        abandonedLoaders_.push_back(std::move(loader_));
    }
    const bool plays = placement == Placement::FirstView || settings().animation.time >= 0 ||
                       (placement == Placement::FromLaunch && launch_.play.value_or(true));
    const std::optional<Moment> litAt = settings().display.show == Show::Lit
                                            ? std::optional(Moment{plays ? 0 : Moment::atRest})
                                            : std::nullopt;
    loader_ = std::make_unique<SceneLoader>(source, guessable, litAt);
    placement_ = placement;
}

void Session::cancelLoad() {
    if (loader_) {
        loader_->abandon();
        abandonedLoaders_.push_back(std::move(loader_));
    }
    openAfterLoad_.clear();
    settings().scene = stage_->loaded().source.settings;
}

void Session::finishLoad() {
    const std::unique_ptr<SceneLoader> loader = std::move(loader_);
    try {
        PreparedScene prepared = loader->take();
        LoadedScene& loaded = prepared.loaded;
        const std::vector<Guess> made = loaded.guesses;
        // Undoing one guess loads the scene again, and the others still stand.
        if (stage_ && stage_->loaded().source.file == loaded.source.file && made.empty()) {
            loaded.guesses = stage_->loaded().guesses;
        }
        enter(std::make_unique<Stage>(programs_, std::move(prepared), notices));
        for (const Guess& guess : made) {
            notices.post(guess.what, Severity::Info, guess.announcement());
        }
    } catch (const std::exception& error) {
        if (placement_ == Placement::FromLaunch) {
            throw;
        }
        notices.post("open", Severity::Failure, error.what());
        cancelLoad();
    }
    for (const std::filesystem::path& file : std::exchange(openAfterLoad_, {})) {
        open(file);
    }
}

void Session::enter(std::unique_ptr<Stage> stage) {
    const LoadedScene& loaded = stage->loaded();
    takeCamera();
    walker_.stopRecording();
    if (placement_ == Placement::FromLaunch) {
        if (launch_.walk.empty()) {
            settings() = placeView(launch_, *loaded.scene, loaded.views);
        } else {
            const PlacedWalk placed = placeWalk(launch_, loaded);
            settings() = placed.settings;
            walker_.play(placed.walk);
        }
        stage->viewOf(settings());  // a camera that cannot be is a wrong command line
        preferences.playing = launch_.play.value_or(settings().animation.time < 0);
    } else if (placement_ == Placement::FirstView) {
        const LightSettings& light = settings().light;
        settings().light = {.kind = light.kind, .sunAngle = light.sunAngle, .spotCone = light.spotCone};
        settings().animation = {};
        settings().display.autoExposure = loaded.viewsComposed;
        goToView(settings(), loaded.views.front());
        preferences.playing = true;
        preferences.speedFactor = 1;
    }
    settings().scene = loaded.source.settings;
    stage_ = std::move(stage);
    stage_->retryRefused(comparison);
    fillPositions();

    const Scene& scene = *loaded.scene;
    notices.post("open", Severity::Info,
                 fmt::format("Opened {}: {} triangles", utf8FromPath(loaded.source.file.filename()),
                             scene.triangleCount()));
    notices.clear("scene notes");
    if (!scene.notes.empty()) {
        notices.post("scene notes", Severity::Info, joinLines(scene.notes, 3));
    }
    notices.clear("scene warnings");
    if (!scene.warnings.empty()) {
        notices.post("scene warnings", Severity::Warning, joinLines(scene.warnings, 5));
    }
}

// The up axis and the ground are made while loading, so a change of either loads the scene again.
void Session::followSceneSettings(bool keepView) {
    const SceneSource& shown = stage_->loaded().source;
    const SceneSource wanted{shown.file, settings().scene};
    if (!loader_ && wanted != shown) {
        load(wanted,
             keepView || wanted.settings.up == shown.settings.up ? Placement::Keep : Placement::FirstView,
             {.views = stage_->loaded().viewsComposed,
              .plays = settings().animation.time >= 0,
              .animation = settings().animation,
              .lights = settings().light.list.isOfScene()});
    }
}

void Session::applyPreset(const std::filesystem::path& file) {
    try {
        Preset preset = loadPreset(file);
        chooseShaderTechnique(preset.values);
        // A preset that names a technique gives the same shadows whatever was set before it.
        Settings next =
            assigns(preset.values, "technique")
                ? withShadowsOf(settings(), {.technique = {.shader = settings().technique.shader}})
                : settings();
        next.light.sceneLight = assigns(preset.values, "light") ? "" : next.light.sceneLight;
        next.light.list = assigns(preset.values, "light") ? LightList() : next.light.list;
        assign(next, preset.values);
        completeSettings(next, stage_->loaded().views.front());
        stage_->viewOf(next);
        settings() = next;
        takeCamera();
        preferences.playing = preferences.playing && !assigns(preset.values, "time");
        followSceneSettings(assigns(preset.values, "eye"));
        notices.post("open", Severity::Info, "Loaded the preset " + preset.name);
        if (!preset.warnings.empty()) {
            notices.post("preset warnings", Severity::Warning, joinLines(preset.warnings, 5));
        }
    } catch (const Error& error) {
        notices.post("open", Severity::Failure, error.what());
    }
}

void Session::savePreset(const std::filesystem::path& file) {
    try {
        std::error_code reportedByTheWrite;
        if (file.parent_path() == userPresetDirectory()) {
            std::filesystem::create_directories(userPresetDirectory(), reportedByTheWrite);
        }
        penumbra::savePreset(file, settings());
        notices.post("save", Severity::Info, "Saved " + utf8FromPath(file));
    } catch (const Error& error) {
        notices.post("save", Severity::Failure, error.what());
    }
}

void Session::copyCommandLine() {
    if (settings().light.list.isUnsaved()) {
        saveLights();
    }
    const std::filesystem::path& file = stage_->loaded().source.file;
    requests.clipboard = renderCommandLine(file == atriumFile() ? std::filesystem::path() : file, settings());
    printLine(*requests.clipboard);
    notices.post("copy", Severity::Hint, "Copied the command line");
}

void Session::exportTechnique(ShaderLanguage language) {
    try {
        const auto folder = fullPath(fmt::format("penumbra-{}-{}", settings().technique.name,
                                                 language == ShaderLanguage::Hlsl ? "hlsl" : "glsl"));
        const bool withGlass = settings().display.glassShadows &&
                               std::ranges::any_of(stage_->loaded().scene->materials, &Material::hasGlass);
        writeExport(makeExport(settings(), language, shaderDirectory(), withGlass), folder);
        notices.post("export", Severity::Info, "Exported to " + utf8FromPath(folder));
    } catch (const Error& error) {
        notices.post("export", Severity::Failure, error.what());
    }
}

void Session::startTuning() {
    TuneOptions options{.seconds = 60 * preferences.tuneMinutes};
    if (preferences.tuneBudgetMs > 0) {
        options.budgetMs = preferences.tuneBudgetMs;
    }
    stage_->startTuning(settings(), options);
}

void Session::saveTuning() {
    const std::unique_ptr<Tuning>& tuning = stage_->tuning();
    try {
        const std::filesystem::path folder = placeToSave("-tune");
        if (const std::optional<TuneResults>& results = tuning->results()) {
            writeTuneFolder(*results, folder);
            notices.post("tune", Severity::Info, "Wrote " + utf8FromPath(folder / tunePageName));
        }
    } catch (const Error& error) {
        notices.post("tune", Severity::Failure, error.what());
    }
}

void Session::showMask(const std::filesystem::path& file) {
    try {
        stage_->showMask(file, comparison);
        preferences.playing = preferences.animateLight = false;
        takeCamera();
        notices.post("open", Severity::Info,
                     fmt::format("Side B shows {}. It matches only the camera and light that drew it",
                                 utf8FromPath(file.filename())));
    } catch (const Error& error) {
        notices.post("open", Severity::Failure, error.what());
    }
}

void Session::watchShaders() {
    const auto now = std::chrono::steady_clock::now();
    if (now - shadersCheckedAt_ >= std::chrono::milliseconds(250)) {
        shadersCheckedAt_ = now;
        if (!programs_.changedOnDisk().empty()) {
            reloadShaders();
        }
    }
}

// The files that have changed, or else where the technique's come from.
std::string Session::reloadedSource() {
    std::vector<std::string> changed;
    std::ranges::transform(programs_.changedOnDisk(), std::back_inserter(changed), utf8FromPath);
    if (!changed.empty()) {
        return joinLines(changed, 3);
    }
    return techniqueOf(settings()).fromUser ? settings().technique.shader
                                            : "shaders from " + utf8FromPath(shaderDirectory());
}

void Session::reloadShaders() {
    const std::string source = reloadedSource();
    programs_.reload();
    stage_->retryRefused(comparison);
    notices.clear("shaders");
    if (const std::vector<std::string> errors = programs_.errors(); !errors.empty()) {
        notices.post("shaders", Severity::Failure,
                     joinLines(errors, 3) + "\nThe last good shaders keep running.");
    } else {
        notices.post("shaders", Severity::Info, "Reloaded " + source);
    }
}

void Session::chooseTechnique(std::string_view name) {
    if (name == usersTechnique && settings().technique.shader.empty()) {
        settings().technique.shader = comparison.of(otherSide(comparison.editedSide())).technique.shader;
    }
    if (canChoose(*findTechnique(name), settings())) {
        settings().technique.name = name;
    } else {
        preferences.fileBrowser = true;
        notices.post("open", Severity::Info, "Choose a .glsl file with your visibility function");
    }
}

void Session::cycleTechnique(int step) {
    const std::span<const Technique> techniques = allTechniques();
    const auto count = std::ssize(techniques);
    auto index =
        std::ranges::find(techniques, settings().technique.name, &Technique::name) - techniques.begin();
    do {
        index = (index + step + count) % count;
    } while (!canChoose(techniques[index], settings()));
    settings().technique.name = techniques[index].name;
    notices.post("technique", Severity::Hint, std::string(techniques[index].label));
}

void Session::fillPositions() {
    Settings& edited = settings();
    completeSettings(edited, stage_->loaded().views.front());
    try {
        pinLamp(edited, *stage_->loaded().scene);
    } catch (const Error& error) {
        notices.post("light", Severity::Warning, error.what());
    }
}

}  // namespace penumbra
