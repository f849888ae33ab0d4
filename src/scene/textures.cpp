#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/parallel.h"
#include "base/text.h"
#include "scene/bump_maps.h"
#include "scene/image_library.h"
#include "scene/scene_limits.h"

namespace penumbra {
namespace {

using Picture = ImageLibrary::Picture;

struct TextureJob {
    const TextureRecipe* recipe = nullptr;
    const Picture* color = nullptr;
    const Picture* mask = nullptr;
    ColorImage image;
    std::array<std::size_t, 256> texelsOfAlpha{};
    int texture = -1;  // among the scene's

    const Picture& sourceOfAlpha() const { return mask->forms.empty() ? *color : *mask; }
    std::size_t texelsUnder(float alpha) const {
        return std::reduce(texelsOfAlpha.begin(),
                           texelsOfAlpha.begin() + static_cast<int>(std::ceil(255 * alpha)));
    }
};

class TooManyTexels : public Error {
public:
    using Error::Error;
};

// One job for each different recipe.
struct TexturePlan {
    struct MaterialJobs {
        std::size_t color = 0;
        std::size_t emission = 0;
        std::array<std::size_t, mapKindCount> maps{};
    };

    std::vector<TextureJob> jobs;
    std::vector<MaterialJobs> materials;

    TexturePlan(const std::vector<MaterialTextures>& wanted, ImageLibrary& library) {
        using Key =
            std::tuple<const Picture*, const Picture*, MaskKind, int, std::array<Wrap, 2>, bool, bool, bool>;
        std::map<Key, std::size_t> jobOfRecipe;
        const auto jobOf = [&](const TextureRecipe& recipe) {
            const TextureJob job{&recipe, &library.request(recipe.color), &library.request(recipe.mask)};
            const auto [entry, isNew] =
                jobOfRecipe.try_emplace({job.color, job.mask, recipe.maskKind, recipe.leastAlpha, recipe.wrap,
                                         recipe.nearest, recipe.linear, recipe.mayBeHeights},
                                        jobs.size());
            if (isNew) {
                jobs.push_back(job);
            }
            return entry->second;
        };
        for (const MaterialTextures& material : wanted) {
            materials.push_back({jobOf(material.color), jobOf(material.emission)});
            std::ranges::transform(material.maps, materials.back().maps.begin(), jobOf);
        }
    }

    void requireWithinLimit() const {
        std::size_t texels = 0;
        for (const TextureJob& job : jobs) {
            const glm::ivec2 size = glm::max(job.color->size(), job.mask->size());
            texels += static_cast<std::size_t>(size.x) * size.y;
        }
        if (texels > limits::texels) {
            throw TooManyTexels(fmt::format(
                "its textures hold {} million texels, and the limit is {} million; scale them down",
                texels / 1'000'000, limits::texels / 1'000'000));
        }
    }
};

// Some programs write a fourth channel and leave it at zero.
bool leavesAlphaUnused(const ColorImage& image) {
    return std::ranges::all_of(image.pixels, [](Rgba8 pixel) { return pixel.a < 128; });
}

bool hasTransparency(const ColorImage& image) {
    return std::ranges::any_of(image.pixels, [](Rgba8 pixel) { return pixel.a < 255; });
}

// At the finer of the two sizes.
ColorImage withMask(const ColorImage& color, const ColorImage& mask, const TextureRecipe& recipe) {
    const bool useAlpha = hasTransparency(mask) && !leavesAlphaUnused(mask);
    const auto alphaOf = [&](Rgba8 cover) -> std::uint8_t {
        if (recipe.maskKind != MaskKind::Coverage) {
            return recipe.maskKind == MaskKind::Metal ? cover.b : 255 - cover.r;
        }
        return useAlpha ? cover.a : std::max({cover.r, cover.g, cover.b});
    };
    ColorImage merged(glm::max(color.size, mask.size));
    const auto nearest = [&](const ColorImage& image, int x, int y) {
        return image.at(x * image.size.x / merged.size.x, y * image.size.y / merged.size.y);
    };
    for (int y = 0; y < merged.size.y; ++y) {
        for (int x = 0; x < merged.size.x; ++x) {
            merged.at(x, y) = color.pixels.empty() ? Rgba8(255) : nearest(color, x, y);
            merged.at(x, y).a = std::max(alphaOf(nearest(mask, x, y)), recipe.leastAlpha);
        }
    }
    return merged;
}

// With `ownsColor`, no other job needs that image.
void composeTexture(TextureJob& job, bool ownsColor) {
    if (ImageLibrary::Entry* color = job.color->chosen()) {
        job.image = ownsColor ? std::move(color->image) : ColorImage(color->image);
    }
    if (job.recipe->alphaMayBeUnused && leavesAlphaUnused(job.image)) {
        for (Rgba8& pixel : job.image.pixels) {
            pixel.a = 255;
        }
    }
    if (const ImageLibrary::Entry* mask = job.mask->chosen()) {
        job.image = withMask(job.image, mask->image, *job.recipe);
    }
    if (job.recipe->mayBeHeights && !holdsNormals(job.image)) {
        job.image = normalsFromHeights(job.image);
    }
    for (const Rgba8 pixel : job.image.pixels) {
        ++job.texelsOfAlpha[pixel.a];
    }
}

std::string shortNameOf(const ImageSource& source) {
    return source.embedded ? source.name : utf8FromPath(source.file.filename());
}

void addTextures(std::vector<TextureJob>& jobs, SceneDraft& draft) {
    std::map<const ImageLibrary::Entry*, int> uses;
    for (const TextureJob& job : jobs) {
        ++uses[job.color->chosen()];
        ++uses[job.mask->chosen()];
    }
    parallelFor(jobs.size(),
                [&](std::size_t i) { composeTexture(jobs[i], uses.at(jobs[i].color->chosen()) == 1); });
    for (TextureJob& job : jobs) {
        if (!job.image.pixels.empty()) {
            const Picture& named = job.color->chosen() != nullptr ? *job.color : *job.mask;
            job.texture = static_cast<int>(draft.textures.size());
            draft.textures.push_back({shortNameOf(named.chosen()->source), std::move(job.image),
                                      job.recipe->wrap, job.recipe->nearest, job.recipe->linear});
        }
    }
}

bool isJpeg(const ImageSource& source) {
    const std::string name = lowerCase(source.name);
    return name.ends_with(".jpg") || name.ends_with(".jpeg");
}

// Whether the material would have had holes, for all that can be told, had its first choice of image been
// read.
bool losesHoles(const TextureJob& job, const Material& material) {
    const Picture& alpha = job.sourceOfAlpha();
    if (material.alphaCutoff == 0 || material.isGlass() || alpha.forms.empty()) {
        return false;
    }
    if (&alpha == job.mask) {
        return alpha.chosen() == nullptr;
    }
    return !isJpeg(alpha.forms.front()->source) &&
           (alpha.chosen() == nullptr || (isJpeg(alpha.chosen()->source) && !job.recipe->alphaMayBeUnused));
}

void reportPicture(const Picture& picture, bool isSolid, SceneDraft& draft) {
    const ImageLibrary::Entry& wanted = *picture.forms.front();
    const ImageLibrary::Entry* used = picture.chosen();
    if (used == &wanted) {
        return;
    }
    std::string message = "a texture is left out: " + wanted.problem;
    if (used != nullptr) {
        message = fmt::format("{} stands in for a texture: {}", shortNameOf(used->source), wanted.problem);
        if (!used->source.embedded) {
            draft.namedFiles.push_back(used->source.file);
        }
    }
    if (isSolid) {
        draft.solidCutOuts.push_back(printable(shortNameOf(wanted.source)));
        message +=
            fmt::format(". Any holes in it are lost, so its shadow will be solid. {}",
                        wanted.source.embedded ? "Convert the scene's textures to PNG, and export it again"
                                               : "Convert it to a PNG of the same name, in the same folder");
    }
    (used == nullptr || isSolid ? draft.warnings : draft.notes).push_back(message);
}

// The cut-outs come first, so that other warnings cannot bury them.
void reportPictures(const TexturePlan& plan, SceneDraft& draft) {
    std::set<const Picture*> reported;
    const auto report = [&](const Picture& picture, bool isSolid) {
        if (!picture.forms.empty() && reported.insert(&picture).second) {
            reportPicture(picture, isSolid, draft);
        }
    };
    for (std::size_t i = 0; i < plan.materials.size(); ++i) {
        if (const TextureJob& job = plan.jobs[plan.materials[i].color]; losesHoles(job, draft.materials[i])) {
            report(job.sourceOfAlpha(), true);
        }
    }
    for (const TextureJob& job : plan.jobs) {
        report(*job.color, false);
        report(*job.mask, false);
    }
}

void applyColorTexture(const TextureJob& job, Material& material) {
    constexpr float solid = Material::maxGlassOpacity;
    material.texture = job.texture;
    // Blended leaves are nearly all solid or empty, and a window is mostly in between.
    const bool halfClear = job.texelsUnder(solid) > 2 * job.texelsUnder(0.02F) ||
                           (material.hasVertexAlpha && job.texelsUnder(solid) == 0);
    material.glassInHoles =
        material.glassInHoles && (halfClear || job.recipe->maskKind != MaskKind::Coverage);
    material.alphaCutoff = material.glassInHoles && halfClear ? solid : material.alphaCutoff;
    // Cut-outs are slow to draw, so only a material that really has holes, and really has metal, makes one.
    if (job.texelsUnder(material.alphaCutoff) == 0 && !material.hasVertexAlpha) {
        material.alphaCutoff = 0;
        material.glassInHoles = false;
    } else if (job.recipe->maskKind == MaskKind::Metal && job.texelsUnder(solid) == job.texelsUnder(1.001F)) {
        material.opacity = std::max(
            1 - material.transmission * (1 - static_cast<float>(job.recipe->leastAlpha) / 255), 0.0F);
        material.alphaCutoff = 0;
    }
}

// Returns whether there were any.
bool leaveOutMaps(SceneFile& file) {
    bool any = false;
    for (std::size_t i = 0; i < file.texturesOfMaterial.size(); ++i) {
        auto& maps = file.texturesOfMaterial[i].maps;
        any = any || std::ranges::any_of(maps, [](const TextureRecipe& map) { return !map.color.empty(); });
        if (!maps[static_cast<std::size_t>(MapKind::Metalness)].color.empty()) {
            file.draft.materials[i].metalness = 0;
        }
        maps = {};
    }
    return any;
}

void loadEveryTexture(SceneFile& file, const Bc7Decoder& decodeBc7, const StageProgress& progress) {
    SceneDraft& draft = file.draft;
    ImageLibrary library;
    TexturePlan plan(file.texturesOfMaterial, library);
    library.load([&] { plan.requireWithinLimit(); }, decodeBc7, progress);
    addTextures(plan.jobs, draft);
    reportPictures(plan, draft);
    for (std::size_t i = 0; i < plan.materials.size(); ++i) {
        Material& material = draft.materials[i];
        applyColorTexture(plan.jobs[plan.materials[i].color], material);
        const TextureJob& emission = plan.jobs[plan.materials[i].emission];
        material.emissionTexture = emission.texture;
        // Without its texture, the whole surface would glow.
        material.emission *= emission.texture < 0 && !emission.color->forms.empty() ? 0 : 1;
        for (std::size_t kind = 0; kind < mapKindCount; ++kind) {
            const TextureJob& map = plan.jobs[plan.materials[i].maps[kind]];
            material.maps[kind].texture = map.texture;
            // Likewise, all of it would be metal.
            if (static_cast<MapKind>(kind) == MapKind::Metalness && map.texture < 0 &&
                !map.color->forms.empty()) {
                material.metalness = 0;
            }
        }
    }
}

}  // namespace

void loadTextures(SceneFile& file, const Bc7Decoder& decodeBc7, const StageProgress& progress) {
    try {
        loadEveryTexture(file, decodeBc7, progress);
    } catch (const TooManyTexels& error) {
        // No shadow depends on them.
        if (!leaveOutMaps(file)) {
            throw;
        }
        file.draft.warnings.push_back(
            fmt::format("all maps but those of colour and emission are left out, because {}", error.what()));
        loadEveryTexture(file, decodeBc7, progress);
    }
    file.texturesOfMaterial.clear();  // and with them the encoded images
}

}  // namespace penumbra
