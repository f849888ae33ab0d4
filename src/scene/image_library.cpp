#include "scene/image_library.h"

#include <algorithm>
#include <atomic>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/parallel.h"
#include "scene/scene_limits.h"

namespace penumbra {
namespace {

using ImageEntry = ImageLibrary::Entry;

// Gives `use` the image's bytes, and notes why if either fails.
void withBytesOf(ImageEntry& entry, const std::function<void(std::string_view)>& use) {
    const ImageSource& source = entry.source;
    std::string context;  // a failure to read names the file by itself
    try {
        const std::string bytes = source.embedded ? "" : readBytes(source.file, limits::imageFileBytes);
        context = fmt::format("cannot use {}: ", source.name);
        use(source.embedded ? *source.embedded : bytes);
    } catch (const Error& error) {
        entry.problem = context + error.what();
    }
}

void decodeOnDriver(const std::vector<ImageEntry*>& entries, const std::vector<Bc7Image>& images,
                    const Bc7Decoder& decodeBc7) {
    try {
        if (!decodeBc7) {
            throw Error("there is no OpenGL driver to ask");
        }
        std::vector<ColorImage> decoded = decodeBc7(images);
        for (std::size_t i = 0; i < entries.size(); ++i) {
            entries[i]->image = std::move(decoded.at(i));
        }
    } catch (const Error& error) {
        for (ImageEntry* entry : entries) {
            entry->problem = fmt::format("cannot decode the BC7 of {}: {}", entry->source.name, error.what());
        }
    }
}

void decodeEntries(const std::vector<ImageEntry*>& entries, const Bc7Decoder& decodeBc7,
                   const StageProgress& progress) {
    std::vector<std::optional<Bc7Image>> bc7(entries.size());
    std::atomic<std::size_t> done = 0;
    parallelFor(entries.size(), [&](std::size_t i) {
        withBytesOf(*entries[i], [&](std::string_view bytes) {
            bc7[i] = bc7ImageOf(bytes);
            entries[i]->image = bc7[i] ? ColorImage() : decodeImage(bytes);
        });
        progress(static_cast<float>(++done) / static_cast<float>(entries.size()));
    });
    std::vector<ImageEntry*> waiting;
    std::vector<Bc7Image> images;
    for (std::size_t i = 0; i < entries.size(); ++i) {
        if (bc7[i]) {
            waiting.push_back(entries[i]);
            images.push_back(std::move(*bc7[i]));
        }
    }
    if (!waiting.empty()) {
        decodeOnDriver(waiting, images, decodeBc7);
    }
}

}  // namespace

ImageLibrary::Entry* ImageLibrary::Picture::chosen() const {
    const auto found = std::ranges::find_if(forms, [](const Entry* form) { return form->problem.empty(); });
    return found == forms.end() ? nullptr : *found;
}

const ImageLibrary::Picture& ImageLibrary::request(const ImageChoices& choices) {
    std::vector<Entry*> forms;
    for (const ImageSource& source : choices) {
        forms.push_back(&entryOf(source));
    }
    return pictures_.try_emplace(forms, Picture{forms, forms.size()}).first->second;
}

ImageLibrary::Entry& ImageLibrary::entryOf(const ImageSource& source) {
    std::error_code unreachable;
    const std::filesystem::path file =
        source.embedded ? std::filesystem::path() : std::filesystem::canonical(source.file, unreachable);
    return entries_.try_emplace(file.empty() ? source.name : utf8FromPath(file), Entry{source}).first->second;
}

void ImageLibrary::lookBeside(Picture& picture) {
    picture.lookedBeside = true;
    // Those that can hold holes come first.
    for (const char* ending : {".png", ".webp", ".tga", ".dds", ".jpg", ".jpeg", ".bmp"}) {
        for (std::size_t form = 0; form < picture.offered; ++form) {
            const std::filesystem::path named = picture.forms[form]->source.file;
            const std::filesystem::path file =
                finder_.find(named.parent_path(), utf8FromPath(named.stem()) + ending);
            if (std::error_code absent; !named.empty() && std::filesystem::is_regular_file(file, absent)) {
                picture.forms.push_back(&entryOf({.name = utf8FromPath(file), .file = file}));
            }
        }
    }
}

std::vector<ImageLibrary::Entry*> ImageLibrary::chosenEntries(
    const std::function<bool(const Entry&)>& wanted) {
    std::set<Entry*> found;
    for (auto& [forms, picture] : pictures_) {
        if (picture.chosen() == nullptr && !picture.lookedBeside) {
            lookBeside(picture);
        }
        if (Entry* chosen = picture.chosen(); chosen != nullptr && wanted(*chosen)) {
            found.insert(chosen);
        }
    }
    return {found.begin(), found.end()};
}

void ImageLibrary::load(const std::function<void()>& checkSizes, const Bc7Decoder& decodeBc7,
                        const StageProgress& progress) {
    while (true) {
        const std::vector<Entry*> unmeasured =
            chosenEntries([](const Entry& entry) { return entry.size.x == 0; });
        parallelFor(unmeasured.size(), [&](std::size_t i) {
            withBytesOf(*unmeasured[i],
                        [&](std::string_view bytes) { unmeasured[i]->size = encodedImageSize(bytes); });
        });
        if (!unmeasured.empty()) {
            continue;
        }
        checkSizes();
        const std::vector<Entry*> encoded =
            chosenEntries([](const Entry& entry) { return entry.image.pixels.empty(); });
        if (encoded.empty()) {
            return;
        }
        decodeEntries(encoded, decodeBc7, progress);
    }
}

}  // namespace penumbra
