// The little of dxcompiler.dll's COM interface that the check calls. MinGW has no header for it.
#pragma once

#include <windows.h>

#include <unknwn.h>

namespace dxc {

constexpr GUID compilerClass{0x73E22D93, 0xE6CE, 0x47F3, {0xB5, 0xBF, 0xF0, 0x66, 0x4F, 0x39, 0xC1, 0xB0}};
constexpr GUID utilsClass{0x6245D6AF, 0x66E0, 0x48FD, {0x80, 0xB4, 0x4D, 0x27, 0x17, 0x96, 0x74, 0x8C}};

using CreateInstance = HRESULT(WINAPI*)(REFCLSID, REFIID, void**);

struct Buffer {
    const void* bytes;
    SIZE_T size;
    UINT codePage;
};

struct Blob : IUnknown {
    virtual void* WINAPI bytes() = 0;
    virtual SIZE_T WINAPI size() = 0;
};

// IDxcOperationResult.
struct Result : IUnknown {
    static constexpr GUID id{0xCEDB484A, 0xD4E9, 0x445A, {0xB9, 0x91, 0xCA, 0x21, 0xCA, 0x15, 0x7D, 0xC2}};

    virtual HRESULT WINAPI status(HRESULT* status) = 0;
    virtual HRESULT WINAPI object(Blob** object) = 0;
    virtual HRESULT WINAPI messages(Blob** text) = 0;
};

// IDxcCompiler3.
struct Compiler : IUnknown {
    static constexpr GUID id{0x228B4687, 0x5A6A, 0x4730, {0x90, 0x0C, 0x97, 0x02, 0xB2, 0x20, 0x3F, 0x54}};

    virtual HRESULT WINAPI compile(const Buffer* source, const wchar_t** arguments, UINT32 count,
                                   IUnknown* includes, REFIID wanted, void** result) = 0;
};

// IDxcUtils. The methods that are not called only hold their places.
struct Utils : IUnknown {
    static constexpr GUID id{0x4605C4CB, 0x2019, 0x492A, {0xAD, 0xA4, 0x65, 0xF2, 0x0B, 0xB7, 0xD6, 0x7F}};

    virtual void createBlobFromBlob() = 0;
    virtual void createBlobFromPinned() = 0;
    virtual void moveToBlob() = 0;
    virtual void createBlob() = 0;
    virtual void loadFile() = 0;
    virtual void createReadOnlyStreamFromBlob() = 0;
    virtual HRESULT WINAPI createDefaultIncludeHandler(IUnknown** handler) = 0;
    virtual void getBlobAsUtf8() = 0;
    virtual void getBlobAsWide() = 0;
    virtual void getDxilContainerPart() = 0;
    virtual HRESULT WINAPI createReflection(const Buffer* object, REFIID wanted, void** reflection) = 0;
};

}  // namespace dxc
