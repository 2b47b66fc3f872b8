#include "bags/bag.hpp"
#include "recording/bag_builder.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::recording {
namespace {

using namespace std::string_literals;
using std::chrono::seconds;
using test::BagBuilder;
using test::Refusal;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

// A message on /a or /b at each of the times, which holds that time.
BagBuilder Numbers(const std::vector<int>& times) {
  BagBuilder bag;
  for (const int time : times) {
    bag.entries.push_back(
        {time % 2 == 0 ? "/a" : "b", "pkg/msg/Type", seconds(time), std::to_string(time)});
  }
  return bag;
}

std::string Play(const std::filesystem::path& path, Time from = Time::min()) {
  const Bag bag(path);
  const std::unique_ptr<Cursor> cursor = bag.Read(from);
  std::string text;
  while (const auto message = cursor->Next(TopicSet(bag.topics().size(), true)))
    text += message->data;
  return text;
}

class Containers : public testing::Test {
 protected:
  std::string Problem(const std::string& bytes) const {
    return Refusal([&] { Play(folder.Write("x.mcap", bytes)); });
  }

  // With the record put in after the header, at byte 33.
  static std::string McapWith(const std::string& record) {
    const std::string plain = Numbers({1}).Mcap();
    return plain.substr(0, 33) + record + plain.substr(33);
  }

  test::TempFolder folder;
};

TEST_F(Containers, EachGivesItsMessagesInTimeOrderFromAnyTime) {
  const BagBuilder bag = Numbers({3, 1, 6, 2, 5, 4, 8, 7});
  bag.WriteSqlite(folder / "what?#%.db3");
  for (const auto& file :
       {folder.Write("loose.mcap", bag.Mcap()), folder.Write("overlapping.mcap", bag.Mcap(3)),
        folder.Write("no extension", bag.UnfinishedRos1()),
        folder.Write("closed.bag", bag.ClosedRos1()), folder / "what?#%.db3"}) {
    EXPECT_EQ(Play(file), "12345678") << file;
    EXPECT_EQ(Play(file, seconds(5)), "5678") << file;
    const Bag opened(file);
    ASSERT_EQ(opened.topics().size(), 2);
    EXPECT_EQ(opened.topics()[0].name, "/b");
    EXPECT_EQ(opened.topics()[0].type, "pkg/Type");
    EXPECT_EQ(opened.topics()[0].count, 4);
  }
}

TEST_F(Containers, AFolderIsOneBagWithOrWithoutMetadata) {
  Numbers({1, 2}).WriteSqlite(folder / "split/bag_2.db3");
  Numbers({3, 5}).WriteSqlite(folder / "split/bag_10.db3");
  folder.Write("split/bag_11.mcap.zstd", test::Zstd(Numbers({4, 6}).Mcap()));
  folder.Write("split/bag_12.db3", "");
  EXPECT_EQ(Play(folder / "split"), "123456");
  EXPECT_EQ(Play(folder.Write("split/metadata.yaml", "broken: [")), "123456");
  EXPECT_THAT(Bag(folder / "split").damage(), ElementsAre(HasSubstr("bag_12.db3 is cut short")));
  folder.Write("split/metadata.yaml",
               "rosbag2_bagfile_information: {relative_file_paths: [split/bag_2.db3, bag_3.db3]}");
  EXPECT_THAT(Bag(folder / "split").damage().back(), HasSubstr("bag_3.db3 is missing"));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "split"), {}), 5);
}

TEST_F(Containers, UnpacksMessagesThatWerePackedOneByOne) {
  BagBuilder bag = Numbers({1, 2});
  bag.entries[1].data = test::Zstd("two");
  EXPECT_EQ(Play(folder.Write("x.mcap", bag.Mcap())), "1two");
}

TEST_F(Containers, ReadsTheSmallestValidMcap) {
  const std::string magic = "\x89MCAP0\r\n";
  const Bag bag(folder.Write("empty.mcap", magic + "\x01\x0C\0\0\0\0\0\0\0\x04\0\0\0ros2\0\0\0\0"s +
                                               "\x0F\x04\0\0\0\0\0\0\0\xFE\x24\x9B\x9A\x02\x14"s +
                                               std::string(23, '\0') + "\xB0\xC9\xC4\x6F" + magic));
  EXPECT_TRUE(bag.topics().empty());
  EXPECT_TRUE(bag.damage().empty());
}

TEST_F(Containers, ACutChunkGivesItsWholeMessages) {
  const BagBuilder bag = Numbers({1, 2, 3, 4, 5});
  const std::string mcap = bag.Mcap(3);
  const std::string ros1 = bag.UnfinishedRos1();
  for (const std::string& bytes :
       {mcap.substr(0, mcap.size() - 52), ros1.substr(0, ros1.size() - 2)}) {
    EXPECT_EQ(Play(folder.Write("cut.bag", bytes)), "1234");
    EXPECT_THAT(Bag(folder / "cut.bag").damage(), ElementsAre(HasSubstr("cut short")));
  }
}

TEST_F(Containers, SkipsRecordsThatItDoesNotKnow) {
  EXPECT_EQ(Play(folder.Write("x.mcap", McapWith(test::McapRecord(0x7E, "private")))), "1");
}

TEST_F(Containers, NamesThePlaceAndCauseOfDamage) {
  const std::string zeros = test::Zstd(std::string(10'000'000, '\0'));
  const std::vector<std::pair<std::string, std::string>> cases = {
      {test::McapChunk(4, 1, "", "data"), "its CRC is adf3f363, not 00000001"},
      {test::McapChunk(100, 0, "zstd", zeros), "inflates past the stated size of 100 bytes"},
      {test::McapChunk(std::uint64_t{1} << 40, 0, "zstd", zeros), "over the limit of 512 MB"},
      {test::McapChunk(20'000'000, 0, "zstd", zeros), "holds 10000000 bytes but states 20000000"},
      {test::McapChunk(4, 0, "brotli", "data"), "compression 'brotli' is not supported"},
      {test::McapChunk(4, 0, "lz4", "no frame at all"), "lz4 data is broken"},
      {"\x05\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x7F",
       "length of 9223372036854775807 bytes is over the limit"},
      {"\x05\xFF\xFF\0\0\0\0\0\0"s, "goes past the file's end"},
      {test::McapRecord(5, std::string(22, '\x09')), "channel 2313, which is not defined"},
  };
  for (const auto& [record, cause] : cases) {
    EXPECT_THAT(Problem(McapWith(record)),
                AllOf(HasSubstr("x.mcap: the "), HasSubstr("at byte 33: "), HasSubstr(cause)));
  }
  EXPECT_THAT(Problem(""), HasSubstr("it is empty"));
  EXPECT_THAT(Problem("some text"), HasSubstr("x.mcap is no bag"));
  EXPECT_THAT(Problem("#ROSBAG V1.2\n"), HasSubstr("another version than 2.0"));
  EXPECT_THAT(Problem("#ROSBAG V2.0\n\xFF\xFF\xFF\xFF"),
              AllOf(HasSubstr("at byte 13"), HasSubstr("limit")));
  EXPECT_THAT(Problem("SQLite format 3\0 and no more"s),
              HasSubstr("not a usable rosbag2 database"));
  EXPECT_THAT(Problem(test::Zstd(std::string(30'000'000, '\0'))),
              HasSubstr("inflates past the limit"));
}

}  // namespace
}  // namespace skopos::recording
