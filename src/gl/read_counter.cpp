#include "gl/read_counter.h"

#include <algorithm>
#include <array>
#include <map>
#include <regex>
#include <vector>

#include <fmt/format.h>

#include "bindings.h"
#include "gl/glsl_tokens.h"

namespace penumbra::gl {
namespace {

constexpr glm::ivec2 waveSize{WAVE_WIDTH, WAVE_HEIGHT};
constexpr int waveInvocations = waveSize.x * waveSize.y;

struct CountedWave {
    GLuint mapReads;
    GLuint otherReads;
    GLuint busiest;
    GLuint rays;
    GLuint nodes;
    GLuint triangles;
};

bool isRead(std::string_view name) {
    static const std::regex builtIn("(texture(Proj)?(Lod|Grad|Gather)?|texelFetch)(Offsets?)?|imageLoad");
    return std::regex_match(name.begin(), name.end(), builtIn);
}

// The counter of a function of shaders/techniques/parts/ray_tree.h, under its own name or an export's.
std::string_view counterOfCall(std::string_view function) {
    static const std::map<std::string_view, std::string_view> counters{
        {"castRay", "countedRays"},          {"pnCastRay", "countedRays"},
        {"meetsBox", "countedNodes"},        {"pnMeetsBox", "countedNodes"},
        {"hitTriangle", "countedTriangles"}, {"pnHitTriangle", "countedTriangles"}};
    const auto found = counters.find(function);
    return found == counters.end() ? "" : found->second;
}

// Such a macro is counted where it is used, since only there is its sampler known.
struct ReadMacros {
    Names names;
    std::set<std::size_t> innerReads;  // the tokens of the reads in their bodies
};

ReadMacros findReadMacros(const std::vector<Token>& tokens) {
    ReadMacros found;
    std::size_t name = 0;  // of the macro that is being defined, if it has parameters
    for (std::size_t i = 1; i + 3 < tokens.size(); ++i) {
        if (tokens[i - 1].text == "#") {
            name = tokens[i].text == "define" && tokens[i + 2].text == "(" ? i + 1 : 0;
        } else if (name > 0 && tokens[i].inDirective && isRead(tokens[i].text) &&
                   tokens[i + 2].text == tokens[name + 2].text) {
            found.names.emplace(tokens[name].text);
            found.innerReads.insert(i);
        }
    }
    return found;
}

GLuint programInUse() {
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    return program;
}

}  // namespace

std::string withReadsCounted(std::string_view glsl) {
    const std::vector<Token> tokens = tokenize(glsl);
    std::string counted;
    const char* copied = glsl.data();
    const auto replace = [&](std::string_view token, std::string_view with) {
        counted.append(copied, token.data()).append(with);
        copied = token.data() + token.size();
    };
    // A user's own function may have one of the ray tree's names.
    const bool hasRayTree = glsl.find("usamplerBuffer") != std::string_view::npos;
    const ReadMacros macros = findReadMacros(tokens);
    const auto beginsRead = [&](std::size_t i) {
        const bool isDefinition = i > 0 && tokens[i - 1].text == "define";
        return macros.names.contains(tokens[i].text)
                   ? !isDefinition
                   : isRead(tokens[i].text) && !macros.innerReads.contains(i);
    };
    // What a call of the token before this bracket adds to, if anything.
    const auto counterAt = [&](std::size_t bracket) -> std::string_view {
        if (bracket < 2 || bracket + 1 >= tokens.size()) {
            return "";
        }
        if (beginsRead(bracket - 1)) {
            const bool ofMap = tokens[bracket + 1].text.find("Map") != std::string_view::npos;
            return ofMap ? "countedMapReads" : "countedOtherReads";
        }
        const bool isDeclaration = tokens[bracket - 2].isName() && tokens[bracket - 2].text != "return";
        return isDeclaration || !hasRayTree ? "" : counterOfCall(tokens[bracket - 1].text);
    };
    std::vector<bool> openedByCounted;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const std::string_view text = tokens[i].text;
        if (text == "main") {
            replace(text, "countedMain");
        } else if (text == "discard") {
            replace(text, "do { recordCountedReads(); discard; } while (false)");
        } else if (text == "," && i >= 3 && tokens[i - 3].text == "imageStore") {
            replace(text, ", countedLastStore =");
        } else if (text == "(") {
            const std::string_view counter = counterAt(i);
            openedByCounted.push_back(!counter.empty());
            if (!counter.empty()) {
                replace(tokens[i - 1].text.substr(0, 0), fmt::format("(++{}, ", counter));
            }
        } else if (text == ")" && !openedByCounted.empty()) {
            replace(text, openedByCounted.back() ? "))" : ")");
            openedByCounted.pop_back();
        }
    }
    return counted.append(copied, glsl.data() + glsl.size());
}

ReadCounter::ReadCounter(glm::ivec2 screenSize) : heat_("reads at each pixel", screenSize, GL_R32UI) {
    glClearTexImage(heat_.name(), 0, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
}

void ReadCounter::beginDraw(glm::ivec2 targetSize) {
    glm::ivec2 footprint(0);
    for (const glm::ivec2 pixels : {glm::ivec2(4, 4), {2, 2}, {2, 1}, {1, 1}}) {
        footprint = (heat_.size() + pixels - 1) / pixels == targetSize ? pixels : footprint;
    }
    const glm::ivec2 waves = (targetSize + waveSize - 1) / waveSize;
    begin(waves.x * waves.y, waves.x, footprint);
}

void ReadCounter::beginDispatch(glm::ivec2 maxGroups, const CountedDispatch& place) {
    std::array<GLint, 3> group{};
    glGetProgramiv(programInUse(), GL_COMPUTE_WORK_GROUP_SIZE, group.data());
    const int wavesPerGroup = (group[0] * group[1] * group[2] + waveInvocations - 1) / waveInvocations;
    begin(maxGroups.x * maxGroups.y * wavesPerGroup, wavesPerGroup, place.footprint);
    glUniform1i(glGetUniformLocation(programInUse(), "countedAtLastStore"), place.atLastStore ? 1 : 0);
}

void ReadCounter::begin(int waves, int wavesPerRow, glm::ivec2 footprint) {
    waves_ = waves;
    overScreen_ = footprint.x > 0;
    const std::vector<CountedWave> zeros(waves);
    waveBuffer_ =
        makeBuffer("reads of each wave", static_cast<GLsizeiptr>(waves * sizeof(CountedWave)), zeros.data());
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, READ_COUNTS_BINDING, waveBuffer_.name());
    glBindImageTexture(READ_COUNTS_IMAGE_UNIT, heat_.name(), 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
    glUniform1i(glGetUniformLocation(programInUse(), "countedWavesPerRow"), wavesPerRow);
    glUniform2i(glGetUniformLocation(programInUse(), "countedFootprint"), footprint.x, footprint.y);
}

void ReadCounter::endPass() {
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT |
                    GL_TEXTURE_FETCH_BARRIER_BIT);
    std::vector<CountedWave> waves(waves_);
    glGetNamedBufferSubData(waveBuffer_.name(), 0,
                            static_cast<GLsizeiptr>(waves.size() * sizeof(CountedWave)), waves.data());
    for (const CountedWave& wave : waves) {
        sums_.map += wave.mapReads;
        sums_.other += wave.otherReads;
        sums_.byWave += wave.busiest * waveInvocations;
        sums_.rays += wave.rays;
        sums_.nodes += wave.nodes;
        sums_.rayTriangles += wave.triangles;
        offScreen_ += overScreen_ ? 0 : wave.mapReads + wave.otherReads;
    }
}

void ReadCounter::addMapReads(double reads) {
    sums_.map += reads;
    sums_.byWave += reads;
    offScreen_ += reads;
}

ReadCounts ReadCounter::counts() const {
    return {sums_.map / pixels(),  sums_.other / pixels(), sums_.byWave / pixels(),
            sums_.rays / pixels(), sums_.nodes / pixels(), sums_.rayTriangles / pixels()};
}

}  // namespace penumbra::gl
