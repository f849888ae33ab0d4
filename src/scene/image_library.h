#pragma once

#include <map>

#include "scene/file_finder.h"
#include "scene/scene_file.h"

namespace penumbra {

// Decodes each of a scene's images once, however many textures use it. Where one fails, the next form of the
// same picture takes its place: those that the scene offers, and then any file of the same name beside it.
class ImageLibrary {
public:
    struct Entry {
        ImageSource source;
        glm::ivec2 size{0};  // once its header has been read
        ColorImage image;
        std::string problem;
    };

    struct Picture {
        std::vector<Entry*> forms;
        std::size_t offered = 0;  // the rest of the forms were found beside these
        bool lookedBeside = false;

        // The first form that has not failed, or null.
        Entry* chosen() const;
        glm::ivec2 size() const { return chosen() != nullptr ? chosen()->size : glm::ivec2(0); }
    };

    const Picture& request(const ImageChoices& choices);
    // `checkSizes` is called whenever the pictures' sizes are known and memory is about to be taken for them.
    void load(const std::function<void()>& checkSizes, const Bc7Decoder& decodeBc7,
              const StageProgress& progress);

private:
    Entry& entryOf(const ImageSource& source);
    void lookBeside(Picture& picture);
    std::vector<Entry*> chosenEntries(const std::function<bool(const Entry&)>& wanted);

    std::map<std::string, Entry> entries_;
    std::map<std::vector<Entry*>, Picture> pictures_;
    FileFinder finder_;
};

}  // namespace penumbra
