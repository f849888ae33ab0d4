#include <atomic>
#include <csignal>

#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "base/error.h"
#include "base/files.h"
#include "base/image.h"
#include "base/parallel.h"
#include "base/text.h"
#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::ptrdiff_t entryCount(const TemporaryFolder& folder) {
    return std::distance(std::filesystem::directory_iterator(folder.path()), {});
}

TEST(Text, EveryEncodingGivesTheSameUtf8) {
    const std::string latin1 = "caf\xE9\r\nb\rc\n";
    for (const std::string& bytes : {latin1,
                                     std::string("\xEF\xBB\xBF"
                                                 "café\nb\nc\n"),
                                     "\xFF\xFE" + asUtf16(latin1, false), "\xFE\xFF" + asUtf16(latin1, true),
                                     asUtf16(latin1, false), asUtf16(latin1, true)}) {
        EXPECT_EQ(decodeText(bytes), "café\nb\nc\n");
    }
    EXPECT_EQ(decodeText("\xFF\xFE\x3C\xD8\x1E\xDF"), "\U0001F31E");
    EXPECT_EQ(decodeText("\x80 \x9F ü"), "€ Ÿ ü");
}

TEST(Text, AnExcerptIsShortAndCannotCommandATerminal) {
    EXPECT_EQ(excerpt("a\x1B[2Jb"), "a [2Jb");
    EXPECT_EQ(excerpt(std::string(59, 'x') + "éé"), std::string(59, 'x') + "...");
}

TEST(Files, ReadingNamesWhatIsWrong) {
    const TemporaryFolder folder;
    ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
    const auto failure = [](const std::filesystem::path& file) {
        return errorFrom([&] { readText(file, 8); });
    };
    EXPECT_THAT(failure(folder / "absent"), AllOf(HasSubstr("absent"), HasSubstr("no such file")));
    EXPECT_THAT(failure(folder / "pipe"), HasSubstr("a device or a pipe"));
    EXPECT_THAT(failure(folder.path()), HasSubstr("a folder"));
    EXPECT_THAT(failure(folder.write("long", "123456789")), HasSubstr("the limit is 8 bytes"));
    EXPECT_THAT(failure(folder.write("binary", {"ab\0cd", 5})), HasSubstr("binary"));
}

TEST(Files, AnUnwritablePlaceIsKnownBeforehand) {
    const TemporaryFolder folder;
    requireWritable(folder / "new.png");
    EXPECT_EQ(entryCount(folder), 0);
    ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
    EXPECT_THAT(errorFrom([&] { requireWritable(folder / "pipe"); }), HasSubstr("a device or a pipe"));
    EXPECT_THAT(errorFrom([&] { requireWritable(folder / "absent/new.png"); }), HasSubstr("no folder"));
    EXPECT_THAT(errorFrom([&] { requireWritable(folder.path()); }), HasSubstr("a folder"));
    EXPECT_THAT(errorFrom([&] { requireWritable(folder / std::string(300, 'x')); }), HasSubstr("too long"));
}

TEST(Files, AFailedWriteLeavesTheOldFileWhole) {
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.write("kept", "old");
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit likeAFullDisk{100, usual.rlim_max};
    const auto usualHandler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &likeAFullDisk);
    const std::string message = errorFrom([&] { writeAtomically(file, std::string(1000, 'x')); });
    setrlimit(RLIMIT_FSIZE, &usual);
    std::signal(SIGXFSZ, usualHandler);

    EXPECT_THAT(message, HasSubstr("cannot write"));
    EXPECT_EQ(folder.read("kept"), "old");
    EXPECT_EQ(entryCount(folder), 1);
}

TEST(Files, WritingKeepsALinkAndThePermissions) {
    const TemporaryFolder folder;
    const auto ownerOnly = std::filesystem::perms::owner_read | std::filesystem::perms::owner_write;
    permissions(folder.write("target", "old"), ownerOnly);
    create_symlink(folder / "target", folder / "link");
    writeAtomically(folder / "link", "new");
    EXPECT_TRUE(is_symlink(folder / "link"));
    EXPECT_EQ(folder.read("target"), "new");
    EXPECT_EQ(status(folder / "target").permissions(), ownerOnly);
}

TEST(ImageFiles, APngComesBackAsItWas) {
    ColorImage image({3, 2}, Rgba8(10, 20, 30, 255));
    image.at(2, 0) = {1, 2, 3, 255};
    EXPECT_EQ(decodeImage(encodePng(image)).pixels, image.pixels);
    image.at(0, 1).a = 7;
    EXPECT_EQ(decodeImage(encodePng(image)).pixels, image.pixels);
}

TEST(ImageFiles, RowZeroIsTheBottomOne) {
    // A grey TGA one pixel wide, whose header says that its rows run from the top.
    const ColorImage image = decodeImage(
        bytesOf<std::uint8_t>({0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 2, 0, 8, 0x20, 200, 50}));
    EXPECT_EQ(image.at(0, 0), Rgba8(50, 50, 50, 255));
    EXPECT_EQ(image.at(0, 1), Rgba8(200, 200, 200, 255));
}

TEST(Parallel, RunsEachItemOnceAndPassesOnAFailure) {
    std::vector<std::atomic<int>> visits(1000);
    parallelFor(visits.size(), [&](std::size_t i) { ++visits[i]; });
    EXPECT_TRUE(std::all_of(visits.begin(), visits.end(), [](const auto& count) { return count == 1; }));
    const auto failAtSeven = [](std::size_t i) {
        if (i == 7) {
            throw Error("seven");
        }
    };
    EXPECT_EQ(errorFrom([&] { parallelFor(100, failAtSeven); }), "seven");
}

}  // namespace
}  // namespace penumbra::test
