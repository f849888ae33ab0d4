#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/parallel.h"
#include "scene/scene_file.h"
#include "scene/scene_limits.h"

namespace penumbra {
namespace {

struct TextureJob {
    TextureRecipe recipe;
    glm::ivec2 colorSize{0};  // zero for an image that is absent or unusable
    glm::ivec2 maskSize{0};
    ColorImage image;
    std::array<std::size_t, 256> texelsOfAlpha{};
    int texture = -1;  // among the scene's
    std::vector<std::string> problems;
};

// What `use` makes of the image's bytes, or an empty result and a note of why not.
template <typename Result>
Result tryImage(const ImageSource& source, Result (*use)(std::string_view), TextureJob& job) {
    if (source.name.empty() || !source.readable) {
        return {};
    }
    std::string context;  // a failure to read names the file by itself
    try {
        const std::string bytes = source.embedded ? "" : readBytes(source.file, limits::imageFileBytes);
        context = fmt::format("cannot use {}: ", source.name);
        return use(source.embedded ? *source.embedded : bytes);
    } catch (const Error& error) {
        job.problems.push_back(fmt::format("a texture is left out: {}{}", context, error.what()));
        return {};
    }
}

bool hasTransparency(const ColorImage& image) {
    return std::ranges::any_of(image.pixels, [](Rgba8 pixel) { return pixel.a < 255; });
}

// Some programs write a fourth channel and leave it at zero.
void dropUnusedAlpha(ColorImage& image) {
    if (std::ranges::all_of(image.pixels, [](Rgba8 pixel) { return pixel.a < 128; })) {
        for (Rgba8& pixel : image.pixels) {
            pixel.a = 255;
        }
    }
}

// At the finer of the two sizes. The mask is its alpha channel if it uses one, and else its brightness.
ColorImage withMask(const ColorImage& color, const ColorImage& mask, bool isTransmission) {
    const bool useAlpha = hasTransparency(mask);
    ColorImage merged(glm::max(color.size, mask.size));
    const auto nearest = [&](const ColorImage& image, int x, int y) {
        return image.at(x * image.size.x / merged.size.x, y * image.size.y / merged.size.y);
    };
    for (int y = 0; y < merged.size.y; ++y) {
        for (int x = 0; x < merged.size.x; ++x) {
            const Rgba8 cover = nearest(mask, x, y);
            merged.at(x, y) = color.pixels.empty() ? Rgba8(255) : nearest(color, x, y);
            merged.at(x, y).a = isTransmission ? 255 - cover.r
                                : useAlpha     ? cover.a
                                               : std::max({cover.r, cover.g, cover.b});
        }
    }
    return merged;
}

void decodeTexture(TextureJob& job) {
    if (job.colorSize.x > 0) {
        job.image = tryImage(job.recipe.color, decodeImage, job);
        if (job.recipe.alphaMayBeUnused) {
            dropUnusedAlpha(job.image);
        }
    }
    if (job.maskSize.x > 0) {
        ColorImage mask = tryImage(job.recipe.mask, decodeImage, job);
        dropUnusedAlpha(mask);
        if (!mask.pixels.empty()) {
            job.image = withMask(job.image, mask, job.recipe.maskIsTransmission);
        }
    }
    for (const Rgba8 pixel : job.image.pixels) {
        ++job.texelsOfAlpha[pixel.a];
    }
}

// From the headers alone, so that a refusal comes before the memory is taken.
void measureTextures(std::vector<TextureJob>& jobs) {
    parallelFor(jobs.size(), [&](std::size_t i) {
        jobs[i].colorSize = tryImage(jobs[i].recipe.color, encodedImageSize, jobs[i]);
        jobs[i].maskSize = tryImage(jobs[i].recipe.mask, encodedImageSize, jobs[i]);
    });
    std::size_t texels = 0;
    for (const TextureJob& job : jobs) {
        const glm::ivec2 size = glm::max(job.colorSize, job.maskSize);
        texels += static_cast<std::size_t>(size.x) * size.y;
    }
    if (texels > limits::texels) {
        throw Error(
            fmt::format("its textures hold {} million texels, and the limit is {} million; scale them down",
                        texels / 1'000'000, limits::texels / 1'000'000));
    }
}

// Makes one job for each different recipe, and returns the jobs of each material's colour and emission.
std::vector<std::pair<std::size_t, std::size_t>> planTextures(const std::vector<MaterialTextures>& materials,
                                                              std::vector<TextureJob>& jobs) {
    std::map<std::tuple<std::string, std::string, std::array<Wrap, 2>>, std::size_t> jobOfRecipe;
    const auto jobOf = [&](const TextureRecipe& recipe) {
        const auto [entry, isNew] =
            jobOfRecipe.try_emplace({recipe.color.name, recipe.mask.name, recipe.wrap}, jobs.size());
        if (isNew) {
            jobs.push_back({.recipe = recipe});
        }
        return entry->second;
    };
    std::vector<std::pair<std::size_t, std::size_t>> planned;
    for (const MaterialTextures& material : materials) {
        const std::size_t color = jobOf(material.color);
        planned.emplace_back(color, jobOf(material.emission));
    }
    return planned;
}

void applyColorTexture(const TextureJob& job, Material& material) {
    const auto texelsUnder = [&](float alpha) {
        return std::reduce(job.texelsOfAlpha.begin(),
                           job.texelsOfAlpha.begin() + static_cast<int>(std::ceil(255 * alpha)));
    };
    material.texture = job.texture;
    // Blended leaves are nearly all solid or empty, and a window is mostly in between.
    const bool halfClear = texelsUnder(Material::maxGlassOpacity) > 2 * texelsUnder(0.02F);
    material.glassInHoles = material.glassInHoles && (halfClear || job.recipe.maskIsTransmission);
    material.alphaCutoff =
        material.glassInHoles && halfClear ? Material::maxGlassOpacity : material.alphaCutoff;
    // Cut-outs are slow to draw, so only a texture that really has holes makes one.
    material.alphaCutoff = texelsUnder(material.alphaCutoff) > 0 ? material.alphaCutoff : 0;
}

}  // namespace

void loadTextures(const std::vector<MaterialTextures>& texturesOfMaterial, Scene& scene,
                  const StageProgress& progress) {
    std::vector<TextureJob> jobs;
    const auto planned = planTextures(texturesOfMaterial, jobs);
    measureTextures(jobs);
    std::atomic<std::size_t> done = 0;
    parallelFor(jobs.size(), [&](std::size_t i) {
        decodeTexture(jobs[i]);
        progress(static_cast<float>(++done) / static_cast<float>(jobs.size()));
    });

    for (TextureJob& job : jobs) {
        scene.warnings.insert(scene.warnings.end(), job.problems.begin(), job.problems.end());
        for (const ImageSource* source : {&job.recipe.color, &job.recipe.mask}) {
            if (!source->file.empty()) {
                scene.imageFiles.push_back(source->file);
            }
        }
        if (!job.image.pixels.empty()) {
            const ImageSource& source = job.colorSize.x > 0 ? job.recipe.color : job.recipe.mask;
            const std::string name = source.embedded ? source.name : utf8FromPath(source.file.filename());
            job.texture = static_cast<int>(scene.textures.size());
            scene.textures.push_back({name, std::move(job.image), job.recipe.wrap});
        }
    }
    for (std::size_t i = 0; i < planned.size(); ++i) {
        Material& material = scene.materials[i];
        applyColorTexture(jobs[planned[i].first], material);
        const TextureJob& emission = jobs[planned[i].second];
        material.emissionTexture = emission.texture;
        // Without its texture, the whole surface would glow.
        material.emission *= emission.texture < 0 && !emission.recipe.color.name.empty() ? 0 : 1;
    }
}

}  // namespace penumbra
