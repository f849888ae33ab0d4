// Runs a folder that `penumbra export` wrote. The numbered comments are the steps of that folder's README.
#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <string>

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <nlohmann/json.hpp>

#include "gl.h"
#include "penumbra_constants.h"
#include "scene.h"

namespace minimal {
namespace {

namespace fs = std::filesystem;

const char* const fullScreenTriangle = R"(#version 450
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.5, 1.0); })";

const char* const boxVertices = R"(#version 450
layout(location = 0) uniform mat4 clipFromWorld;
layout(location = 4) uniform vec3 corners[2];
layout(location = 6) uniform vec2 heights;  // the top and the bottom of the layer that is being drawn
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
    gl_ClipDistance[0] = heights.x - position.y;
    gl_ClipDistance[1] = position.y - heights.y;
})";

const char* const boxNormals = R"(#version 450
in vec3 normal;
out vec4 stored;
void main() { stored = vec4(normal, 1.0); })";

const char* const lighting = R"(#version 450
layout(binding = 2) uniform sampler2D normals;
layout(binding = 5) uniform sampler2D mask;
layout(location = 0) uniform vec3 towardSun;
layout(location = 1) uniform vec2 uvPerPixel;
out vec4 color;
void main() {
    vec2 uv = fract(gl_FragCoord.xy * uvPerPixel);
    vec4 normal = texture(normals, uv);
    float direct = max(dot(normal.xyz, towardSun), 0.0) * texture(mask, uv).r;  // 7.
    vec3 light = vec3(0.75, 0.65, 0.5) * direct + vec3(0.08, 0.11, 0.17) * (1.0 + 0.4 * normal.y);
    color = vec4(sqrt(mix(vec3(0.3, 0.45, 0.7), light, normal.w)), 1.0);
})";

// OpenGL has no #include, so this pastes each file in.
std::string readSource(const fs::path& file) {
    std::ifstream stream(file);
    if (!stream) {
        throw std::runtime_error("cannot read " + file.string());
    }
    std::string text;
    for (std::string line; std::getline(stream, line);) {
        if (line.starts_with("#include \"")) {
            text += readSource(file.parent_path() / line.substr(10, line.rfind('"') - 10));
        } else if (!line.starts_with("#extension GL_GOOGLE_include_directive")) {
            text += line + "\n";
        }
    }
    return text;
}

GLuint makeProgram(const std::map<GLenum, std::string>& stages) {
    const GLuint program = GL(CreateProgram)();
    std::string logs;
    for (const auto& [stage, text] : stages) {
        const char* source = text.c_str();
        const GLuint shader = GL(CreateShader)(stage);
        GL(ShaderSource)(shader, 1, &source, nullptr);
        GL(CompileShader)(shader);
        GL(AttachShader)(program, shader);
        std::array<char, 4096> log{};
        GL(GetShaderInfoLog)(shader, log.size(), nullptr, log.data());
        logs += log.data();
    }
    GLint linked = 0;
    GL(LinkProgram)(program);
    GL(GetProgramiv)(program, GL_LINK_STATUS, &linked);
    return linked != 0 ? program : throw std::runtime_error("a shader does not compile:\n" + logs);
}

GLuint makeProgram(const std::string& vertex, const std::string& fragment) {
    return makeProgram({{GL_VERTEX_SHADER, vertex}, {GL_FRAGMENT_SHADER, fragment}});
}

GLuint makeTexture(GLenum format, glm::ivec2 size, int levels = 1, int slices = 0) {
    GLuint texture = 0;
    GL(CreateTextures)(slices > 0 ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D, 1, &texture);
    if (slices > 0) {
        GL(TextureStorage3D)(texture, levels, format, size.x, size.y, slices);
    } else {
        GL(TextureStorage2D)(texture, levels, format, size.x, size.y);
    }
    return texture;
}

GLuint makeSampler(GLint minFilter, GLint comparison = GL_NONE) {
    GLuint sampler = 0;
    GL(CreateSamplers)(1, &sampler);
    GL(SamplerParameteri)(sampler, GL_TEXTURE_MIN_FILTER, minFilter);
    GL(SamplerParameteri)(sampler, GL_TEXTURE_MAG_FILTER, minFilter == GL_NEAREST ? GL_NEAREST : GL_LINEAR);
    GL(SamplerParameteri)(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    GL(SamplerParameteri)(sampler, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    if (comparison != GL_NONE) {
        GL(SamplerParameteri)(sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        GL(SamplerParameteri)(sampler, GL_TEXTURE_COMPARE_FUNC, comparison);
    }
    return sampler;
}

GLuint makeFramebuffer(const std::vector<GLuint>& colors) {
    GLuint framebuffer = 0;
    GL(CreateFramebuffers)(1, &framebuffer);
    std::vector<GLenum> attachments;
    for (const GLuint texture : colors) {
        attachments.push_back(GL_COLOR_ATTACHMENT0 + attachments.size());
        GL(NamedFramebufferTexture)(framebuffer, attachments.back(), texture, 0);
    }
    GL(NamedFramebufferDrawBuffers)
    (framebuffer, static_cast<GLsizei>(attachments.size()), attachments.data());
    return framebuffer;
}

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

class Renderer {
public:
    Renderer(const fs::path& folder, const Cascades& cascades)
        : plan_(nlohmann::json::parse(readSource(folder / "passes.json"))),
          host_(readSource(folder / plan_.at("host").get<std::string>())),
          layers_(plan_.at("heightLayers")),
          tiles_(cascades.matrices.size() > 1 ? 2 : 1, cascades.matrices.size() > 2 ? 2 : 1) {
        const bool sliced = follows("MAP_IS_ARRAY");
        slices_ = sliced ? layers_ * tiles_.x * tiles_.y : layers_ > 1 ? layers_ : 0;
        map_ =
            makeTexture(GL_DEPTH_COMPONENT32F, cascades.size * (sliced ? glm::ivec2(1) : tiles_), 1, slices_);
        samplers_ = {
            {"pointClamp", makeSampler(GL_NEAREST)},
            {"linearClamp", makeSampler(GL_LINEAR_MIPMAP_LINEAR)},
            {"compareClamp", makeSampler(GL_LINEAR, follows("MAP_REVERSED_Z") ? GL_GEQUAL : GL_LEQUAL)}};
        GL(NamedFramebufferTexture)(cameraFramebuffer_, GL_DEPTH_ATTACHMENT, depth_, 0);
        GL(CreateBuffers)(1, &constants_);
        GLuint noVertices = 0;
        GL(CreateVertexArrays)(1, &noVertices);
        GL(BindVertexArray)(noVertices);
        for (const nlohmann::json& pass : plan_.at("passes")) {
            addPass(pass, folder, cascades.size * tiles_);
        }
    }

    void drawMask(const Cascades& cascades, glm::vec3 sun) {
        GL(ClipControl)
        (follows("Y_DOWN") ? GL_UPPER_LEFT : GL_LOWER_LEFT,
         follows("DEPTH_ZERO_TO_ONE") ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
        const glm::mat4 view = glm::lookAt(eye, target, {0, 1, 0});
        const float aspect = static_cast<float>(screenSize.x) / screenSize.y;
        const glm::mat4 projection = withDepthConvention(
            glm::perspectiveRH_ZO(glm::radians(fovDegrees), aspect, 0.2F, 100.0F), "REVERSED_Z");
        PenumbraInputs inputs{
            .cascadeCount = static_cast<int>(cascades.matrices.size()),
            .cascadeSize = cascades.size,
            .towardLight = {sun.x, sun.y, sun.z},
            .lightDiameterDegrees = sunDegrees,
            .up = {0, 1, 0},
            .layerTops = {highestCaster, 0.7F * highestCaster, 0.4F * highestCaster, 0.2F * highestCaster},
            .maxBlockerDistance = 12,
            .screenWidth = screenSize.x,
            .screenHeight = screenSize.y};
        std::memcpy(inputs.view, glm::value_ptr(view), sizeof view);
        std::memcpy(inputs.projection, glm::value_ptr(projection), sizeof projection);
        for (int i = 0; i < inputs.cascadeCount; ++i) {
            const glm::mat4 matrix = withDepthConvention(cascades.matrices[i], "MAP_REVERSED_Z");
            std::memcpy(inputs.cascades[i], glm::value_ptr(matrix), sizeof matrix);
        }

        GL(Enable)(GL_DEPTH_TEST);
        GL(UseProgram)(boxProgram_);
        GL(BindFramebuffer)(GL_FRAMEBUFFER, cameraFramebuffer_);  // 2.
        GL(Viewport)(0, 0, screenSize.x, screenSize.y);
        clearToFar("REVERSED_Z");
        GL(Uniform2f)(6, 1000, -1000);
        drawBoxes(glm::value_ptr(projection * view));
        drawMap(inputs);
        GL(Disable)(GL_DEPTH_TEST);

        const PenumbraConstants constants = penumbraConstants(inputs);  // 5.
        GL(NamedBufferData)(constants_, sizeof constants, &constants, GL_STREAM_DRAW);
        GL(BindBufferBase)(GL_UNIFORM_BUFFER, 0, constants_);
        bind(1, depth_, "pointClamp");
        bind(2, normals_, "pointClamp");
        bind(3, map_, "pointClamp");
        bind(4, map_, "compareClamp");
        for (const Pass& pass : passes_) {  // 6.
            run(pass);
        }
    }

    void drawPicture(glm::vec3 sun, glm::ivec2 windowSize) const {
        GL(BindFramebuffer)(GL_FRAMEBUFFER, 0);
        GL(Viewport)(0, 0, windowSize.x, windowSize.y);
        GL(UseProgram)(lightingProgram_);
        GL(Uniform3fv)(0, 1, glm::value_ptr(sun));
        GL(Uniform2f)(1, 1.0F / windowSize.x, (follows("Y_DOWN") ? -1.0F : 1.0F) / windowSize.y);
        bind(5, targets_.at("mask"), "pointClamp");
        GL(DrawArrays)(GL_TRIANGLES, 0, 3);
    }

    void writeMask(const fs::path& file) const {
        std::vector<char> pixels(std::size_t{screenSize.x} * screenSize.y);
        GL(GetTextureImage)
        (targets_.at("mask"), 0, GL_RED, GL_UNSIGNED_BYTE, static_cast<GLsizei>(pixels.size()),
         pixels.data());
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
    struct Pass {
        const nlohmann::json* plan;
        GLuint program;
        GLuint framebuffer;
        glm::ivec2 size;
    };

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

    void drawBoxes(const float* clipFromWorld) const {
        GL(UniformMatrix4fv)(0, 1, GL_FALSE, clipFromWorld);
        for (const Box& box : boxes_) {
            GL(Uniform3fv)(4, 2, &box.low.x);
            GL(DrawArrays)(GL_TRIANGLES, 0, 36);
        }
    }

    // 3. and 4.
    void drawMap(const PenumbraInputs& inputs) const {
        GL(BindFramebuffer)(GL_FRAMEBUFFER, mapFramebuffer_);
        GL(NamedFramebufferTexture)(mapFramebuffer_, GL_DEPTH_ATTACHMENT, map_, 0);  // every slice at once
        clearToFar("MAP_REVERSED_Z");
        GL(Enable)(GL_CLIP_DISTANCE0);
        GL(Enable)(GL_CLIP_DISTANCE1);
        const bool sliced = follows("MAP_IS_ARRAY");
        const auto top = [&](int layer) { return layer < layers_ ? inputs.layerTops[layer] : 0; };
        for (int layer = 0; layer < layers_; ++layer) {
            const float bottom =
                layer + 1 < layers_ ? glm::mix(top(layer + 1), top(layer + 2), 0.15F) : -1000;
            GL(Uniform2f)(6, layer == 0 ? 1000 : top(layer), bottom);
            for (int i = 0; i < inputs.cascadeCount; ++i) {
                if (slices_ > 0) {
                    GL(NamedFramebufferTextureLayer)
                    (mapFramebuffer_, GL_DEPTH_ATTACHMENT, map_, 0,
                     sliced ? layer * tiles_.x * tiles_.y + i : layer);
                }
                const glm::ivec2 corner =
                    sliced ? glm::ivec2(0) : glm::ivec2(i % 2, i / 2) * inputs.cascadeSize;
                GL(Viewport)(corner.x, corner.y, inputs.cascadeSize, inputs.cascadeSize);
                drawBoxes(inputs.cascades[i]);
            }
        }
        GL(Disable)(GL_CLIP_DISTANCE0);
        GL(Disable)(GL_CLIP_DISTANCE1);
    }

    void addPass(const nlohmann::json& pass, const fs::path& folder, glm::ivec2 atlasSize) {
        const std::map<std::string, GLenum> formats{
            {"R8", GL_R8},     {"RG8", GL_RG8},     {"RG16F", GL_RG16F},     {"RGBA16F", GL_RGBA16F},
            {"R32F", GL_R32F}, {"RG32F", GL_RG32F}, {"RGBA32F", GL_RGBA32F}, {"RGBA32UI", GL_RGBA32UI}};
        const int divisor = pass.at("size").at("divisor");
        const glm::ivec2 size =
            ((pass.at("size").at("of") == "map" ? atlasSize : screenSize) + divisor - 1) / divisor;
        std::vector<GLuint> colors;
        for (const nlohmann::json& output : pass.at("outputs")) {
            const int levels = output.at("generateMips") ? 1 + std::ilogb(std::max(size.x, size.y)) : 1;
            colors.push_back(targets_[output.at("name")] =
                                 makeTexture(formats.at(output.at("format")), size, levels));
        }
        // Beside each HLSL pass, hlsl-to-glsl.sh leaves a GLSL one.
        const fs::path file = (folder / pass.at("file").get<std::string>()).replace_extension(".glsl");
        const GLuint program = pass.contains("dispatch")
                                   ? makeProgram({{GL_COMPUTE_SHADER, readSource(file)}})
                                   : makeProgram(fullScreenTriangle, readSource(file));
        passes_.push_back({&pass, program, makeFramebuffer(colors), size});
    }

    void bind(GLuint unit, GLuint texture, const std::string& sampler) const {
        GL(BindTextureUnit)(unit, texture);
        GL(BindSampler)(unit, samplers_.at(sampler));
    }

    void run(const Pass& pass) const {
        for (const nlohmann::json& input : pass.plan->at("inputs")) {
            bind(input.at("binding"), targets_.at(input.at("source")), input.at("sampler"));
        }
        const nlohmann::json& output = pass.plan->at("outputs").front();
        GL(UseProgram)(pass.program);
        if (const nlohmann::json dispatch = pass.plan->value("dispatch", nlohmann::json());
            !dispatch.is_null()) {
            const int lines = dispatch.at("invocationForEach") == "row" ? pass.size.y : pass.size.x;
            GL(BindImageTexture)
            (dispatch.at("outputImageBinding"), targets_.at(output.at("name")), 0, GL_FALSE, 0, GL_WRITE_ONLY,
             GL_RGBA32UI);
            GL(DispatchCompute)((lines - 1) / dispatch.at("groupSize").get<int>() + 1, 1, 1);
            GL(MemoryBarrier)(GL_TEXTURE_FETCH_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
            return;
        }
        GL(BindFramebuffer)(GL_FRAMEBUFFER, pass.framebuffer);
        GL(Viewport)(0, 0, pass.size.x, pass.size.y);
        GL(DrawArrays)(GL_TRIANGLES, 0, 3);
        if (output.at("generateMips")) {
            GL(GenerateTextureMipmap)(targets_.at(output.at("name")));
        }
    }

    nlohmann::json plan_;
    std::string host_;
    int layers_;
    glm::ivec2 tiles_;
    int slices_ = 0;
    std::vector<Box> boxes_ = boxes();
    GLuint boxProgram_ = makeProgram(boxVertices, boxNormals);
    GLuint lightingProgram_ = makeProgram(fullScreenTriangle, lighting);
    GLuint depth_ = makeTexture(GL_DEPTH_COMPONENT32F, screenSize);
    GLuint normals_ = makeTexture(GL_RGBA16F, screenSize);
    GLuint cameraFramebuffer_ = makeFramebuffer({normals_});
    GLuint mapFramebuffer_ = makeFramebuffer({});
    GLuint map_ = 0;
    GLuint constants_ = 0;
    std::map<std::string, GLuint> samplers_;
    std::map<std::string, GLuint> targets_;
    std::vector<Pass> passes_;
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
    Renderer renderer(folder, cascades);
    if (writes) {
        renderer.drawMask(cascades, towardSun);
        renderer.writeMask(options.at("--out"));
        return;
    }
    for (; glfwWindowShouldClose(window) == 0 && glfwGetKey(window, GLFW_KEY_ESCAPE) == 0; glfwPollEvents()) {
        const glm::mat3 turn =
            glm::rotate(glm::mat4(1), ownCascades ? 0.1F * static_cast<float>(glfwGetTime()) : 0, {0, 1, 0});
        const glm::vec3 sun = glm::normalize(turn * towardSun);
        renderer.drawMask(ownCascades ? plainCascades(sun) : cascades, sun);
        glm::ivec2 windowSize(0);
        glfwGetFramebufferSize(window, &windowSize.x, &windowSize.y);
        renderer.drawPicture(sun, windowSize);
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
        if (argc % 2 != 0 || options.size() != options.count("--out") + options.count("--cascades")) {
            throw std::runtime_error("usage: minimal EXPORT_FOLDER [--out MASK.pgm] [--cascades FILE]");
        }
        minimal::run(argv[1], options);
    } catch (const std::exception& error) {
        std::cerr << "minimal: " << error.what() << '\n';
        return 1;
    }
    glfwTerminate();
}
