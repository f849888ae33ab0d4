// Runs a folder that `penumbra export` wrote. The numbered comments are the steps of that folder's README.
#include <cstring>
#include <iostream>

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "first_constants.h"
#include "passes.h"
#include "penumbra_constants.h"
#include "ray_tree.h"
#include "scene.h"

namespace minimal {
namespace {

const char* const boxVertices = R"(#version 450
layout(location = 0) uniform mat4 clipFromWorld;
layout(location = 4) uniform vec3 corners[2];
layout(location = 6) uniform vec4 layerPlanes[2];  // the layer that is being drawn lies between these
out vec3 normal;
out float gl_ClipDistance[2];
void main() {
    int axis = gl_VertexID / 12, side = gl_VertexID / 6 % 2, corner = int[](0, 1, 2, 2, 1, 3)[gl_VertexID % 6];
    vec3 place = vec3(side);
    place[(axis + 1) % 3] = corner % 2;
    place[(axis + 2) % 3] = corner / 2;
    vec3 position = mix(corners[0], corners[1], place);
    normal = mat3(2 * side - 1)[axis];
    gl_Position = clipFromWorld * vec4(position, 1.0);
    gl_ClipDistance[0] = dot(layerPlanes[0], vec4(position, 1.0));
    gl_ClipDistance[1] = dot(layerPlanes[1], vec4(position, 1.0));
})";

const char* const boxNormals = R"(#version 450
in vec3 normal;
out vec4 stored;
void main() { stored = vec4(normal, 1.0); })";

const char* const lighting = R"(#version 450
layout(binding = 2) uniform sampler2D normals;
layout(binding = 5) uniform sampler2D mask;
layout(location = 0) uniform vec3 towardLight;
layout(location = 1) uniform vec2 uvPerPixel;
out vec4 color;
void main() {
    vec2 uv = fract(gl_FragCoord.xy * uvPerPixel);
    vec4 normal = texture(normals, uv);
    float direct = max(dot(normal.xyz, towardLight), 0.0) * texture(mask, uv).r;  // 8.
    vec3 light = vec3(0.75, 0.65, 0.5) * direct + vec3(0.08, 0.11, 0.17) * (1.0 + 0.4 * normal.y);
    color = vec4(sqrt(mix(vec3(0.3, 0.45, 0.7), light, normal.w)), 1.0);
})";

// Clip-from-world matrices, with depth from 0 to 1.
struct Cascades {
    int size = 1024;
    std::vector<glm::mat4> matrices;
};

// Squares of growing size, along the line of sight.
Cascades plainCascades(glm::vec3 sun) {
    Cascades cascades;
    for (const float radius : {4.0F, 7.0F, 11.0F, 22.0F}) {
        const glm::vec3 centre = glm::mix(eye, target, std::min(radius / 7 + 0.1F, 1.0F));
        const glm::mat4 view = glm::lookAt(centre, centre - sun, {0, 0, 1});
        cascades.matrices.push_back(glm::orthoRH_ZO(-radius, radius, -radius, radius, -30.0F, 30.0F) * view);
    }
    return cascades;
}

Cascades readCascades(const fs::path& file) {
    Cascades cascades;
    std::ifstream stream(file);
    stream >> cascades.size;
    for (glm::mat4 matrix; stream >> matrix[0][0]; cascades.matrices.push_back(matrix)) {
        for (int i = 1; i < 16; ++i) {
            stream >> matrix[i / 4][i % 4];
        }
    }
    const bool valid = !cascades.matrices.empty() && cascades.matrices.size() <= 4;
    return valid ? cascades
                 : throw std::runtime_error(file.string() + " must hold a size and one to four matrices");
}

// The views of the map, and where its layers are cut.
struct MapViews {
    std::vector<glm::mat4> matrices;
    std::vector<glm::vec4>
        descents;  // for each view, the plane that gives a point's distance down through the layers
    std::array<float, 5> cuts{};  // where each layer begins, and where the last would end
};

class Renderer {
public:
    Renderer(const fs::path& folder, const Cascades& cascades, bool plain)
        : plan_(nlohmann::json::parse(readSource(folder / "passes.json"))),
          host_(readSource(folder / plan_.at("host").get<std::string>())),
          light_(plan_.value("light", "sun")),
          layers_(plan_.at("heightLayers")),
          tiles_(light_ == "sun"
                     ? glm::ivec2(cascades.matrices.size() > 1 ? 2 : 1, cascades.matrices.size() > 2 ? 2 : 1)
                 : light_ == "spot" ? glm::ivec2(1, 1)
                                    : glm::ivec2(3, 2)),
          passes_(plan_, folder, screenSize, cascades.size * tiles_, plain) {
        if (plan_.contains("listedLamp")) {
            throw std::runtime_error("this program has one light; export the technique without --lights");
        }
        const bool sliced = follows("MAP_IS_ARRAY");
        slices_ = sliced ? layers_ * tiles_.x * tiles_.y : layers_ > 1 ? layers_ : 0;
        map_ =
            makeTexture(GL_DEPTH_COMPONENT32F, cascades.size * (sliced ? glm::ivec2(1) : tiles_), 1, slices_);
        GL(NamedFramebufferTexture)(cameraFramebuffer_, GL_DEPTH_ATTACHMENT, depth_, 0);
        GL(CreateBuffers)(1, &constants_);
        GLuint noVertices = 0;
        GL(CreateVertexArrays)(1, &noVertices);
        GL(BindVertexArray)(noVertices);
    }

    bool hasSun() const { return light_ == "sun"; }

    // `lightIsStill` is since the last frame. The camera never moves.
    void drawMask(const Cascades& cascades, glm::vec3 sun, [[maybe_unused]] bool lightIsStill) {
        GL(ClipControl)
        (follows("Y_DOWN") ? GL_UPPER_LEFT : GL_LOWER_LEFT,
         follows("DEPTH_ZERO_TO_ONE") ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
        const glm::mat4 view = glm::lookAt(eye, target, {0, 1, 0});
        const float aspect = static_cast<float>(screenSize.x) / screenSize.y;
        const glm::mat4 projection = withDepthConvention(
            glm::perspectiveRH_ZO(glm::radians(fovDegrees), aspect, 0.2F, 100.0F), "REVERSED_Z");
        PenumbraInputs inputs{
            .cascadeSize = cascades.size, .screenWidth = screenSize.x, .screenHeight = screenSize.y};
        std::memcpy(inputs.view, glm::value_ptr(view), sizeof view);
        std::memcpy(inputs.projection, glm::value_ptr(projection), sizeof projection);

        GL(Enable)(GL_DEPTH_TEST);
        GL(UseProgram)(boxProgram_);
        GL(BindFramebuffer)(GL_FRAMEBUFFER, cameraFramebuffer_);  // 2.
        GL(Viewport)(0, 0, screenSize.x, screenSize.y);
        clearToFar("REVERSED_Z");
        drawBoxes(projection * view);

#ifdef PENUMBRA_CONSTANTS_VERSION
        const MapViews views = hasSun() ? describeSun(cascades, sun, inputs) : describeLamp(inputs);  // 3.
        if (plan_.value("map", nlohmann::json::object()).value("drawn", true)) {
            drawMap(views, cascades.size);  // 4.
        } else {
            inputs.cascadeSize = 0;
        }
        inputs.history = {.valid = frame_ > 0 && lightIsStill, .viewIsStill = true, .frameIndex = frame_};
        std::memcpy(inputs.history.view, inputs.view, sizeof view);
        std::memcpy(inputs.history.projection, inputs.projection, sizeof projection);
#else
        if (plan_.at("constants").contains("version")) {
            throw std::runtime_error("this was built against an older export; build it against this one");
        }
        drawMap(describeSun(cascades, sun, inputs), cascades.size);
#endif
        GL(Disable)(GL_DEPTH_TEST);

        if (plan_.at("constants").contains("version")) {  // 5.
            upload(penumbraConstants(inputs));
        } else {
            upload(firstConstants(inputs));
        }
        bind(1, depth_, nearest_);  // 6.
        bind(2, normals_, nearest_);
        bind(3, map_, nearest_);
        bind(4, map_, comparing_);
        bind(6, rayTree_, 0);
        passes_.run(frame_++);  // 7.
    }

    void drawPicture(glm::vec3 towardLight, glm::ivec2 windowSize) const {
        GL(BindFramebuffer)(GL_FRAMEBUFFER, 0);
        GL(Viewport)(0, 0, windowSize.x, windowSize.y);
        GL(UseProgram)(lightingProgram_);
        GL(Uniform3fv)(0, 1, glm::value_ptr(towardLight));
        GL(Uniform2f)(1, 1.0F / windowSize.x, (follows("Y_DOWN") ? -1.0F : 1.0F) / windowSize.y);
        bind(5, passes_.mask(), nearest_);
        GL(DrawArrays)(GL_TRIANGLES, 0, 3);
    }

    void writeMask(const fs::path& file) const {
        std::vector<char> pixels(std::size_t{screenSize.x} * screenSize.y);
        GL(GetTextureImage)
        (passes_.mask(), 0, GL_RED, GL_UNSIGNED_BYTE, static_cast<GLsizei>(pixels.size()), pixels.data());
        std::ofstream stream(file, std::ios::binary);
        stream << "P5\n" << screenSize.x << ' ' << screenSize.y << "\n255\n";
        for (int row = 0; row < screenSize.y; ++row) {
            stream.write(&pixels[screenSize.x * (follows("Y_DOWN") ? row : screenSize.y - 1 - row)],
                         screenSize.x);
        }
        if (!stream.flush() || GL(GetError)() != GL_NO_ERROR) {
            throw std::runtime_error("OpenGL reported an error, or " + file.string() + " cannot be written");
        }
    }

private:
    // 1. An engine sets these to suit itself. This program suits itself to them.
    bool follows(const std::string& convention) const {
        return host_.find("#define " + convention + " 1") != std::string::npos;
    }

    glm::mat4 withDepthConvention(const glm::mat4& matrix, const char* reversal) const {
        glm::dmat4 rows = glm::transpose(matrix);
        rows[2] = follows(reversal) ? rows[3] - rows[2] : rows[2];
        rows[2] = follows("DEPTH_ZERO_TO_ONE") ? rows[2] : 2.0 * rows[2] - rows[3];
        return glm::transpose(rows);
    }

    void clearToFar(const char* reversal) const {
        GL(ClearDepth)(follows(reversal) ? 0 : 1);
        GL(DepthFunc)(follows(reversal) ? GL_GREATER : GL_LESS);
        GL(Clear)(GL_DEPTH_BUFFER_BIT | GL_COLOR_BUFFER_BIT);
    }

    void drawBoxes(const glm::mat4& clipFromWorld) const {
        GL(UniformMatrix4fv)(0, 1, GL_FALSE, glm::value_ptr(clipFromWorld));
        for (const Box& box : boxes_) {
            GL(Uniform3fv)(4, 2, &box.low.x);
            GL(DrawArrays)(GL_TRIANGLES, 0, 36);
        }
    }

    MapViews describeSun(const Cascades& cascades, glm::vec3 sun, PenumbraInputs& inputs) const {
        MapViews views{
            .cuts = {-highestCaster, -0.7F * highestCaster, -0.4F * highestCaster, -0.2F * highestCaster, 0}};
        for (const glm::mat4& matrix : cascades.matrices) {
            views.matrices.push_back(withDepthConvention(matrix, "MAP_REVERSED_Z"));
            views.descents.emplace_back(0, -1, 0, 0);
            std::memcpy(inputs.cascades[inputs.cascadeCount++], glm::value_ptr(views.matrices.back()),
                        sizeof matrix);
        }
        std::memcpy(inputs.towardLight, glm::value_ptr(sun), sizeof sun);
        inputs.lightDiameterDegrees = sunDegrees;
        inputs.up[1] = 1;
        for (int layer = 0; layer < 4; ++layer) {
            inputs.layerTops[layer] = -views.cuts.at(layer);
        }
        inputs.maxBlockerDistance = 12;
        return views;
    }

#ifdef PENUMBRA_CONSTANTS_VERSION
    // It hangs over the fence, and shines straight down.
    MapViews describeLamp(PenumbraInputs& inputs) const {
        const float height = lampPosition.y;
        MapViews views{.cuts = {0, 0.35F * height, 0.6F * height, 0.85F * height, height}};
        inputs.lamp = {.kind = light_ == "spot"    ? PenumbraLampKind::Spot
                               : light_ == "point" ? PenumbraLampKind::Sphere
                                                   : PenumbraLampKind::Rectangle,
                       .position = {lampPosition.x, lampPosition.y, lampPosition.z},
                       .forward = {0, -1, 0},
                       .right = {1, 0, 0},
                       .radius = lampRadius,
                       .width = lampSize.x,
                       .height = lampSize.y,
                       .coneDegrees = spotDegrees,
                       .targetDistance = height,
                       .nearDistance = 0.5F,
                       .farDistance = 20,
                       .layerDistances = {views.cuts[1], views.cuts[2], views.cuts[3]}};
        for (int i = 0; i < penumbraLampViewCount(inputs.lamp); ++i) {
            glm::mat4& matrix = views.matrices.emplace_back();
            penumbraLampMatrix(inputs.lamp, i, follows("DEPTH_ZERO_TO_ONE"), follows("MAP_REVERSED_Z"),
                               glm::value_ptr(matrix));
            views.descents.push_back(glm::transpose(matrix)[3]);
        }
        return views;
    }
#endif

    void drawMap(const MapViews& views, int size) const {
        GL(BindFramebuffer)(GL_FRAMEBUFFER, mapFramebuffer_);
        GL(NamedFramebufferTexture)(mapFramebuffer_, GL_DEPTH_ATTACHMENT, map_, 0);  // every slice at once
        clearToFar("MAP_REVERSED_Z");
        GL(Enable)(GL_CLIP_DISTANCE0);
        GL(Enable)(GL_CLIP_DISTANCE1);
        const bool sliced = follows("MAP_IS_ARRAY");
        constexpr float endless = 1000;
        for (int layer = 0; layer < layers_; ++layer) {
            const float start = layer > 0 ? views.cuts.at(layer) : -endless;
            const float end = layer + 1 < layers_
                                  ? glm::mix(views.cuts.at(layer + 1), views.cuts.at(layer + 2), 0.15F)
                                  : endless;
            for (int i = 0; i < static_cast<int>(views.matrices.size()); ++i) {
                if (slices_ > 0) {
                    GL(NamedFramebufferTextureLayer)
                    (mapFramebuffer_, GL_DEPTH_ATTACHMENT, map_, 0,
                     sliced ? layer * tiles_.x * tiles_.y + i : layer);
                }
                const glm::ivec2 corner =
                    sliced ? glm::ivec2(0) : glm::ivec2(i % tiles_.x, i / tiles_.x) * size;
                GL(Viewport)(corner.x, corner.y, size, size);
                const std::array planes{views.descents[i] - glm::vec4(0, 0, 0, start),
                                        glm::vec4(0, 0, 0, end) - views.descents[i]};
                GL(Uniform4fv)(6, 2, &planes[0].x);
                drawBoxes(views.matrices[i]);
            }
        }
        GL(Disable)(GL_CLIP_DISTANCE0);
        GL(Disable)(GL_CLIP_DISTANCE1);
    }

    template <typename Constants>
    void upload(const Constants& constants) const {
        GL(NamedBufferData)(constants_, sizeof constants, &constants, GL_STREAM_DRAW);
        GL(BindBufferBase)(GL_UNIFORM_BUFFER, 0, constants_);
    }

    static void bind(GLuint unit, GLuint texture, GLuint sampler) {
        GL(BindTextureUnit)(unit, texture);
        GL(BindSampler)(unit, sampler);
    }

    nlohmann::json plan_;
    std::string host_;
    std::string light_;
    int layers_;
    glm::ivec2 tiles_;
    Passes passes_;
    int slices_ = 0;
    int frame_ = 0;
    std::vector<Box> boxes_ = boxes();
    GLuint rayTree_ = plan_.contains("rayTree") ? makeRayTree(boxes_) : 0;
    GLuint boxProgram_ = makeProgram(boxVertices, boxNormals);
    GLuint lightingProgram_ = makeProgram(fullScreenTriangle, lighting);
    GLuint depth_ = makeTexture(GL_DEPTH_COMPONENT32F, screenSize);
    GLuint normals_ = makeTexture(GL_RGBA16F, screenSize);
    GLuint cameraFramebuffer_ = makeFramebuffer({normals_});
    GLuint mapFramebuffer_ = makeFramebuffer({});
    GLuint nearest_ = makeSampler(GL_NEAREST);
    GLuint comparing_ = makeSampler(GL_LINEAR, follows("MAP_REVERSED_Z") ? GL_GEQUAL : GL_LEQUAL);
    GLuint map_ = 0;
    GLuint constants_ = 0;
};

void run(const fs::path& folder, const std::map<std::string, std::string>& options) {
    const bool writes = options.contains("--out");
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 5);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_VISIBLE, writes ? GLFW_FALSE : GLFW_TRUE);
    GLFWwindow* window = glfwCreateWindow(screenSize.x, screenSize.y, "Minimal", nullptr, nullptr);
    if (window == nullptr) {
        throw std::runtime_error("cannot open a window with OpenGL 4.5");
    }
    glfwMakeContextCurrent(window);
    const bool ownCascades = !options.contains("--cascades");
    Cascades cascades = ownCascades ? plainCascades(towardSun) : readCascades(options.at("--cascades"));
    Renderer renderer(folder, cascades, options.contains("--passes") && options.at("--passes") == "plain");
    if (writes) {
        const int frames = options.contains("--frames") ? std::stoi(options.at("--frames")) : 1;
        for (int frame = 0; frame < frames; ++frame) {
            renderer.drawMask(cascades, towardSun, true);
        }
        renderer.writeMask(options.at("--out"));
        return;
    }
    for (; glfwWindowShouldClose(window) == 0 && glfwGetKey(window, GLFW_KEY_ESCAPE) == 0; glfwPollEvents()) {
        const glm::mat3 turn =
            glm::rotate(glm::mat4(1), ownCascades ? 0.1F * static_cast<float>(glfwGetTime()) : 0, {0, 1, 0});
        const glm::vec3 sun = glm::normalize(turn * towardSun);
        renderer.drawMask(ownCascades ? plainCascades(sun) : cascades, sun,
                          !renderer.hasSun() || !ownCascades);
        glm::ivec2 windowSize(0);
        glfwGetFramebufferSize(window, &windowSize.x, &windowSize.y);
        renderer.drawPicture(renderer.hasSun() ? sun : glm::normalize(lampPosition), windowSize);
        glfwSwapBuffers(window);
    }
}

}  // namespace
}  // namespace minimal

int main(int argc, char** argv) {
    try {
        std::map<std::string, std::string> options;
        for (int i = 2; i + 1 < argc; i += 2) {
            options[argv[i]] = argv[i + 1];
        }
        std::size_t known = 0;
        for (const char* name : {"--out", "--frames", "--cascades", "--passes"}) {
            known += options.count(name);
        }
        if (argc % 2 != 0 || options.size() != known) {
            throw std::runtime_error(
                "usage: minimal EXPORT_FOLDER [--out MASK.pgm] [--frames N] [--cascades FILE] [--passes "
                "plain]");
        }
        minimal::run(argv[1], options);
    } catch (const std::exception& error) {
        std::cerr << "minimal: " << error.what() << '\n';
        return 1;
    }
    glfwTerminate();
}
