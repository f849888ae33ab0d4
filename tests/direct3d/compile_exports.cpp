// Compiles every pass of the HLSL exports under a folder with Microsoft's DXC, and checks that its constant
// buffer lies as penumbra_constants.h has it. scripts/platforms/direct3d.sh builds it, and runs it under
// Wine.
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "dxc_api.h"

// The first has the second define its identifiers.
#include <initguid.h>

#include <d3d12shader.h>
#include <wrl/client.h>

#include "penumbra_listed_lamp.h"

namespace {

namespace fs = std::filesystem;
using Microsoft::WRL::ComPtr;

struct Place {
    std::size_t offset = 0;
    std::size_t bytes = 0;
};

// By a member's name in the shader, whose structs have no name in common.
#define FIELD(type, name)                            \
    {                                                \
#name, {                                     \
            offsetof(type, name), sizeof(type::name) \
        }                                            \
    }
const std::map<std::string, Place> placesInHeader{FIELD(PenumbraFrame, rigidFromPixel),
                                                  FIELD(PenumbraFrame, rigidFromWorld),
                                                  FIELD(PenumbraFrame, worldFromPixel),
                                                  FIELD(PenumbraFrame, previousPixelFromPixel),
                                                  FIELD(PenumbraFrame, lightInPixels),
                                                  FIELD(PenumbraFrame, descentPlane),
                                                  FIELD(PenumbraFrame, screenSize),
                                                  FIELD(PenumbraFrame, mapSize),
                                                  FIELD(PenumbraFrame, mapTiles),
                                                  FIELD(PenumbraFrame, inverseDistanceFromNdc),
                                                  FIELD(PenumbraFrame, normalFromStored),
                                                  FIELD(PenumbraFrame, rectangleShape),
                                                  FIELD(PenumbraFrame, spread),
                                                  FIELD(PenumbraFrame, maxBlockerDistance),
                                                  FIELD(PenumbraFrame, maxRadius),
                                                  FIELD(PenumbraFrame, pixelAngle),
                                                  FIELD(PenumbraFrame, lampUnit),
                                                  FIELD(PenumbraFrame, coneRadius),
                                                  FIELD(PenumbraFrame, sceneNearZ),
                                                  FIELD(PenumbraFrame, sceneDepth),
                                                  FIELD(PenumbraFrame, depthStep),
                                                  FIELD(PenumbraFrame, cascadeBlend),
                                                  FIELD(PenumbraFrame, cascadeCount),
                                                  FIELD(PenumbraFrame, zero),
                                                  FIELD(PenumbraFrame, phase),
                                                  FIELD(PenumbraFrame, historyValid),
                                                  FIELD(PenumbraFrame, viewIsStill),
                                                  FIELD(PenumbraFrame, objectsMoved),
                                                  FIELD(PenumbraConstants, splits),
                                                  FIELD(PenumbraConstants, cascades),
                                                  FIELD(PenumbraListedConstants, range),
                                                  FIELD(PenumbraListedConstants, clearance),
                                                  FIELD(PenumbraListedConstants, firstTile),
                                                  FIELD(PenumbraListedConstants, padding)};
const std::map<std::string, Place> placesInCascade{
    FIELD(PenumbraCascade, centre),          FIELD(PenumbraCascade, texelSize),
    FIELD(PenumbraCascade, tileCentre),      FIELD(PenumbraCascade, tileSize),
    FIELD(PenumbraCascade, nearZ),           FIELD(PenumbraCascade, depthRange),
    FIELD(PenumbraCascade, servedDistances), FIELD(PenumbraCascade, biasTexel),
    FIELD(PenumbraCascade, highestCaster),   FIELD(PenumbraCascade, face),
    FIELD(PenumbraCascade, padding),         FIELD(PenumbraCascade, layerStarts),
    FIELD(PenumbraCascade, layerEnds)};

void require(HRESULT result, const std::string& what) {
    if (FAILED(result)) {
        throw std::runtime_error(what + " failed");
    }
}

D3D12_SHADER_TYPE_DESC descriptionOf(ID3D12ShaderReflectionType& type) {
    D3D12_SHADER_TYPE_DESC description{};
    require(type.GetDesc(&description), "describing a type");
    return description;
}

// Up to the end of its last member, and for an array with the padding between its elements.
std::size_t bytesOf(ID3D12ShaderReflectionType& type) {
    const D3D12_SHADER_TYPE_DESC description = descriptionOf(type);
    std::size_t bytes = 4 * std::size_t{description.Columns};
    if (description.Members > 0) {
        ID3D12ShaderReflectionType& last = *type.GetMemberTypeByIndex(description.Members - 1);
        bytes = descriptionOf(last).Offset + bytesOf(last);
    }
    return description.Elements > 0 ? description.Elements * ((bytes + 15) / 16 * 16) : bytes;
}

// Returns the number of members that it has checked.
int checkMembers(ID3D12ShaderReflectionType& type, std::size_t start,
                 const std::map<std::string, Place>& places) {
    int checked = 0;
    for (UINT index = 0; index < descriptionOf(type).Members; ++index, ++checked) {
        const std::string name = type.GetMemberTypeName(index);
        ID3D12ShaderReflectionType& member = *type.GetMemberTypeByIndex(index);
        const Place found{start + descriptionOf(member).Offset, bytesOf(member)};
        const auto expected = places.find(name);
        if (expected == places.end() || expected->second.offset != found.offset ||
            expected->second.bytes != found.bytes) {
            throw std::runtime_error(name + " has " + std::to_string(found.bytes) + " bytes at " +
                                     std::to_string(found.offset) +
                                     " in the shader, and not so in the header");
        }
        checked += name == "cascades" ? checkMembers(member, 0, placesInCascade) : 0;
    }
    return checked;
}

class Dxc {
public:
    Dxc() {
        const HMODULE library = LoadLibraryW(L"dxcompiler.dll");
        if (library == nullptr) {
            throw std::runtime_error("dxcompiler.dll could not be loaded");
        }
        const auto create = reinterpret_cast<dxc::CreateInstance>(
            reinterpret_cast<void*>(GetProcAddress(library, "DxcCreateInstance")));
        require(create(dxc::compilerClass, dxc::Compiler::id, &compiler_), "making the compiler");
        require(create(dxc::utilsClass, dxc::Utils::id, &utils_), "making its utilities");
        require(utils_->createDefaultIncludeHandler(&includes_), "making its reader of includes");
    }

    // Throws for any message at all.
    ComPtr<dxc::Blob> compile(const fs::path& file, const std::vector<std::wstring>& options) const {
        std::ifstream stream(file, std::ios::binary);
        const std::string text{std::istreambuf_iterator<char>(stream), {}};
        const dxc::Buffer source{text.data(), text.size(), CP_UTF8};
        std::vector<const wchar_t*> arguments{
            file.c_str(), L"-E", L"main",
            L"-WX",       L"-T", file.stem().extension() == ".comp" ? L"cs_6_0" : L"ps_6_0"};
        for (const std::wstring& option : options) {
            arguments.push_back(option.c_str());
        }
        ComPtr<dxc::Result> result;
        require(compiler_->compile(&source, arguments.data(), static_cast<UINT32>(arguments.size()),
                                   includes_.Get(), dxc::Result::id, &result),
                "compiling");
        ComPtr<dxc::Blob> messages;
        if (SUCCEEDED(result->messages(&messages)) && messages && messages->size() > 1) {
            throw std::runtime_error(
                std::string(static_cast<const char*>(messages->bytes()), messages->size()));
        }
        HRESULT status = E_FAIL;
        result->status(&status);
        require(status, "compiling");
        ComPtr<dxc::Blob> object;
        require(result->object(&object), "fetching the object");
        return object;
    }

    // Returns the number of members that it has checked.
    int checkConstants(dxc::Blob& object) const {
        const dxc::Buffer container{object.bytes(), object.size(), 0};
        ComPtr<ID3D12ShaderReflection> reflection;
        require(utils_->createReflection(&container, IID_ID3D12ShaderReflection, &reflection), "reflecting");
        ID3D12ShaderReflectionConstantBuffer& buffer =
            *reflection->GetConstantBufferByName("PnShadowConstants");
        D3D12_SHADER_BUFFER_DESC description{};
        if (FAILED(buffer.GetDesc(&description))) {
            return 0;  // this pass reads none
        }
        int checked = 0;
        for (UINT index = 0; index < description.Variables; ++index) {
            D3D12_SHADER_VARIABLE_DESC variable{};
            require(buffer.GetVariableByIndex(index)->GetDesc(&variable), "describing a variable");
            checked += checkMembers(*buffer.GetVariableByIndex(index)->GetType(), variable.StartOffset,
                                    placesInHeader);
        }
        return checked;
    }

private:
    ComPtr<dxc::Compiler> compiler_;
    ComPtr<dxc::Utils> utils_;
    ComPtr<IUnknown> includes_;
};

}  // namespace

// usage: compile_exports FOLDER [DXC OPTION...]
int main(int argc, char** argv) try {
    const Dxc dxc;
    std::vector<std::wstring> options;
    for (int i = 2; i < argc; ++i) {
        options.push_back(fs::path(argv[i]).wstring());
    }
    int passes = 0;
    int failures = 0;
    int members = 0;
    for (const fs::path& file : fs::recursive_directory_iterator(argc > 1 ? argv[1] : ".")) {
        if (file.extension() != ".hlsl" || !file.stem().has_extension()) {
            continue;
        }
        ++passes;
        try {
            members = std::max(members, dxc.checkConstants(*dxc.compile(file, options).Get()));
        } catch (const std::runtime_error& error) {
            std::cout << file.string() << ": " << error.what() << '\n';
            ++failures;
        }
    }
    std::cout << "DXC compiled " << passes - failures << " of " << passes << " passes with no warning, and "
              << members << " constants lie as the header has them\n";
    return failures > 0 || members == 0 ? 1 : 0;
} catch (const std::exception& error) {
    std::cout << error.what() << '\n';
    return 1;
}
