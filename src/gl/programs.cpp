#include "gl/programs.h"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"

namespace penumbra::gl {
namespace {

constexpr std::size_t maxVariants = 256;
// A reload recompiles the variants in use and forgets the rest.
constexpr long recentUses = 256;

struct Stages {
    ShaderSource vertex;  // empty for a compute shader
    ShaderSource main;
};

Defines mentionedIn(const ShaderSource& source, const Defines& defines) {
    Defines mentioned;
    std::ranges::copy_if(defines, std::inserter(mentioned, mentioned.end()),
                         [&](const auto& define) { return source.mentions(define.first); });
    return mentioned;
}

std::string infoLog(GLuint name, PFNGLGETSHADERINFOLOGPROC getLog) {
    std::array<char, 4096> log{};
    getLog(name, static_cast<GLsizei>(log.size()), nullptr, log.data());
    return log.data();
}

Object compileStage(GLenum stage, const ShaderSource& source, const Defines& all, const std::string& label) {
    const Defines defines = mentionedIn(source, all);
    const std::string text = source.compose(defines);
    const char* characters = text.c_str();
    Object shader(GL_SHADER, glCreateShader(stage), label);
    glShaderSource(shader.name(), 1, &characters, nullptr);
    glCompileShader(shader.name());
    GLint compiled = GL_FALSE;
    glGetShaderiv(shader.name(), GL_COMPILE_STATUS, &compiled);
    if (compiled == GL_FALSE) {
        throw Error(source.locateErrors(infoLog(shader.name(), glGetShaderInfoLog), defines));
    }
    return shader;
}

Object linkProgram(const Stages& stages, const Defines& defines, const ProgramRecipe& recipe) {
    const std::string& label = recipe.shader.empty() ? recipe.label : recipe.shader;
    const bool compute = stages.vertex.text().empty();
    std::vector<Object> shaders;
    shaders.push_back(
        compileStage(compute ? GL_COMPUTE_SHADER : GL_FRAGMENT_SHADER, stages.main, defines, label));
    if (!compute) {
        shaders.push_back(compileStage(GL_VERTEX_SHADER, stages.vertex, defines, label));
    }
    Object program(GL_PROGRAM, glCreateProgram(), label);
    for (const Object& shader : shaders) {
        glAttachShader(program.name(), shader.name());
    }
    glLinkProgram(program.name());
    GLint linked = GL_FALSE;
    glGetProgramiv(program.name(), GL_LINK_STATUS, &linked);
    if (linked == GL_FALSE) {
        const std::string log = infoLog(program.name(), glGetProgramInfoLog);
        throw Error(fmt::format("{}: {}{}", label, log.substr(0, log.find_last_not_of('\n') + 1),
                                recipe.userInterface.empty()
                                    ? ""
                                    : "\nThe file must define float visibility(Receiver receiver)."));
    }
    for (const Object& shader : shaders) {
        glDetachShader(program.name(), shader.name());
    }
    return program;
}

void dumpStage(const std::filesystem::path& folder, const std::string& stem, const char* extension,
               const ShaderSource& source, const Defines& defines) {
    if (source.text().empty()) {
        return;
    }
    const std::string text = source.compose(mentionedIn(source, defines));
    const std::string name = fmt::format(
        "{}-{:08x}.{}", stem, static_cast<std::uint32_t>(std::hash<std::string>{}(text)), extension);
    std::error_code reportedByTheWrite;
    std::filesystem::create_directories(folder, reportedByTheWrite);
    writeAtomically(folder / pathFromUtf8(name), text);
}

void spellSources(const ProgramRecipe& recipe, std::string& text) {
    text.assign(recipe.countsReads ? "1" : "0");
    text.append(recipe.vertex) += '\n';
    text.append(recipe.shader) += '\n';
    for (const SourcePart& part : recipe.prelude) {
        text.append(part.file).append(part.text) += '\n';
    }
}

// Into a string that is kept, so that a frame's requests allocate nothing.
void spell(const ProgramRecipe& recipe, std::string& text) {
    spellSources(recipe, text);
    const auto append = [&](const Defines& defines) {
        for (const auto& [name, value] : defines) {
            text.append(name) += '=';
            text.append(value) += '\n';
        }
    };
    append(recipe.defines);
    if (recipe.sharedDefines != nullptr) {
        append(*recipe.sharedDefines);
    }
}

std::filesystem::file_time_type modificationTime(const std::filesystem::path& file) {
    std::error_code missing;
    return std::filesystem::last_write_time(file, missing);
}

std::string stemOf(const std::string& file) {
    return utf8FromPath(pathFromUtf8(file).stem());
}

}  // namespace

struct Programs::Variant {
    Object program;
    std::string error;  // instead of a program; kept so that it is not compiled again each frame
    long lastUse = 0;
    std::map<std::string, GLint> locations;
};

// Every variant of one program.
struct Programs::Family {
    ProgramRecipe recipe;
    Stages stages;
    std::map<Defines, Variant> variants;
    std::map<std::filesystem::path, std::filesystem::file_time_type> watched;
    std::string error;  // why the files on disk are not the ones in use
    long lastUse = 0;

    Stages read(const std::filesystem::path& folder) {
        Stages fresh;
        try {
            if (!recipe.isCompute()) {
                fresh.vertex.append(pathFromUtf8(recipe.vertex), folder);
            }
            for (const SourcePart& part : recipe.prelude) {
                if (part.file.empty()) {
                    fresh.main.appendText(part.text);
                } else {
                    fresh.main.append(pathFromUtf8(part.file), folder);
                }
            }
            if (!recipe.userInterface.empty()) {
                fresh.main.appendUsers(pathFromUtf8(recipe.shader), pathFromUtf8(recipe.userInterface),
                                       folder);
            } else if (!recipe.shader.empty()) {
                fresh.main.append(pathFromUtf8(recipe.shader), folder);
            }
            if (recipe.countsReads) {
                fresh.main.countReads(folder);
            }
        } catch (const Error&) {
            watch(fresh);
            throw;
        }
        watch(fresh);
        return fresh;
    }

    void watch(const Stages& fresh) {
        watched.clear();
        for (const ShaderSource* source : {&fresh.vertex, &fresh.main}) {
            for (const std::filesystem::path& file : source->files()) {
                watched[file] = modificationTime(file);
            }
        }
    }

    Defines variantKey(const Stages& of, const Defines& defines) const {
        Defines key = mentionedIn(of.vertex, defines);
        key.merge(mentionedIn(of.main, defines));
        return key;
    }

    void reload(const std::filesystem::path& folder, long oldestUseKept) {
        std::erase_if(variants, [](const auto& entry) { return !entry.second.error.empty(); });
        try {
            Stages fresh = read(folder);
            if (fresh.vertex.text() != stages.vertex.text() || fresh.main.text() != stages.main.text()) {
                variants = recompile(fresh, std::min(oldestUseKept, lastUse));
                stages = std::move(fresh);
            }
            error.clear();
        } catch (const Error& failure) {
            error = failure.what();
        }
    }

    std::map<Defines, Variant> recompile(const Stages& fresh, long oldestUseKept) const {
        std::map<Defines, Variant> compiled;
        for (const auto& [key, variant] : variants) {
            if (variant.lastUse >= oldestUseKept) {
                // The new text may mention macros that the old did not; the last request supplies them.
                Defines defines = key;
                defines.insert(recipe.defines.begin(), recipe.defines.end());
                compiled[variantKey(fresh, defines)] = {linkProgram(fresh, defines, recipe), "",
                                                        variant.lastUse};
            }
        }
        return compiled;
    }
};

Programs::Programs(std::filesystem::path directory) : directory_(std::move(directory)) {}

Programs::~Programs() = default;

Program Programs::get(const ProgramRecipe& recipe) {
    spell(recipe, spelling_);
    auto known = known_.find(spelling_);
    if (known == known_.end()) {
        const Found found = find(recipe);
        known = known_.emplace(spelling_, found).first;
    }
    const auto [family, variant] = known->second;
    variant->lastUse = family->lastUse = ++uses_;
    if (!variant->error.empty()) {
        throw Error(variant->error);
    }
    return {variant->program.name(),
            family->recipe.shader.empty() ? family->recipe.label : family->recipe.shader,
            {&family->stages.main, &family->stages.vertex},
            &variant->locations};
}

Programs::Found Programs::find(ProgramRecipe recipe) {
    if (const Defines* shared = std::exchange(recipe.sharedDefines, nullptr)) {
        recipe.defines.insert(shared->begin(), shared->end());
    }
    std::string sources;
    spellSources(recipe, sources);
    std::unique_ptr<Family>& slot = families_[sources];
    if (!slot) {
        slot = std::make_unique<Family>();
        slot->recipe = recipe;
        slot->reload(directory_, 0);
    }
    Family& family = *slot;
    if (family.stages.main.text().empty()) {
        throw Error(family.error);
    }
    family.recipe.defines = recipe.defines;

    const auto [entry, isNew] = family.variants.try_emplace(family.variantKey(family.stages, recipe.defines));
    Variant& variant = entry->second;
    variant.lastUse = family.lastUse = ++uses_;
    if (isNew) {
        try {
            variant.program = linkProgram(family.stages, recipe.defines, recipe);
            if (!dumpFolder_.empty()) {
                dumpStage(dumpFolder_, stemOf(recipe.vertex), "vert", family.stages.vertex, recipe.defines);
                dumpStage(dumpFolder_, recipe.label.empty() ? stemOf(recipe.shader) : recipe.label,
                          recipe.isCompute() ? "comp" : "frag", family.stages.main, recipe.defines);
            }
        } catch (const Error& failure) {
            variant.error = failure.what();
        }
        forgetLeastUsed();
    }
    return {&family, &variant};
}

void Programs::forgetLeastUsed() {
    std::size_t count = 0;
    long oldest = uses_;
    for (const auto& [name, family] : families_) {
        for (const auto& [key, variant] : family->variants) {
            ++count;
            oldest = std::min(oldest, variant.lastUse);
        }
    }
    if (count > maxVariants) {
        known_.clear();
        for (const auto& [name, family] : families_) {
            std::erase_if(family->variants,
                          [&](const auto& entry) { return entry.second.lastUse == oldest; });
        }
    }
}

void Programs::Description::reload(const std::filesystem::path& file) {
    constexpr std::size_t maxBytes = std::size_t{1} << 20;
    modified = modificationTime(file);
    try {
        std::string fresh = readText(file, maxBytes);
        check(fresh);
        text = std::move(fresh);
        error.clear();
    } catch (const Error& failure) {
        error = failure.what();
    }
}

const std::string& Programs::description(const std::filesystem::path& file, const Check& check) {
    Description& description = descriptions_.try_emplace(file, Description{check}).first->second;
    if (description.text.empty()) {
        description.reload(file);
    }
    return !description.text.empty() ? description.text : throw Error(description.error);
}

void Programs::reload() {
    known_.clear();
    for (auto& [file, description] : descriptions_) {
        description.reload(file);
    }
    for (const auto& [name, family] : families_) {
        family->reload(directory_, uses_ - recentUses);
    }
    ++generation_;
}

std::set<std::filesystem::path> Programs::changedOnDisk() const {
    std::map<std::filesystem::path, std::filesystem::file_time_type> onDisk;  // many programs share each file
    std::set<std::filesystem::path> changed;
    const auto compare = [&](const std::filesystem::path& file, std::filesystem::file_time_type read) {
        const auto [entry, isNew] = onDisk.try_emplace(file);
        entry->second = isNew ? modificationTime(file) : entry->second;
        if (entry->second != read) {
            changed.insert(file);
        }
    };
    for (const auto& [name, family] : families_) {
        for (const auto& [file, read] : family->watched) {
            compare(file, read);
        }
    }
    for (const auto& [file, description] : descriptions_) {
        compare(file, description.modified);
    }
    return changed;
}

std::vector<std::string> Programs::errors() const {
    std::vector<std::string> errors;
    for (const auto& [name, family] : families_) {
        // One that never compiled has reported through get(). A broken include fails all its users alike.
        if (!family->error.empty() && !family->variants.empty() &&
            std::ranges::find(errors, family->error) == errors.end()) {
            errors.push_back(family->error);
        }
    }
    for (const auto& [file, description] : descriptions_) {
        if (!description.error.empty() && !description.text.empty()) {
            errors.push_back(description.error);
        }
    }
    return errors;
}

}  // namespace penumbra::gl
