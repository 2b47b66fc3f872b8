#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "bags/bag_file.hpp"

namespace skopos::recording {

// The file itself if it is a bag, or those of a folder; rosbag2's metadata.yaml stands for its
// folder. Empty for anything else.
std::vector<std::filesystem::path> FindBagFiles(const std::filesystem::path& path);

// The topics and messages of one or more files, whichever containers they are.
class Bag {
 public:
  // Throws InputError, naming the file and the place. So do its cursors, which it must outlive.
  explicit Bag(const std::filesystem::path& path);
  Bag(const Bag&) = delete;
  Bag& operator=(const Bag&) = delete;

  const std::string& name() const { return name_; }
  const std::string& kind() const { return kind_; }
  const std::vector<Topic>& topics() const { return catalogue_.topics; }
  const std::vector<std::string>& damage() const { return catalogue_.damage; }
  Time last_log_time() const { return last_; }

  TopicSet NoTopics() const { return TopicSet(topics().size()); }
  std::unique_ptr<Cursor> Read(Time from = Time::min()) const;

  // "FILE: the message on TOPIC at TIME s".
  std::string Place(const Message& message) const;

 private:
  class Merger;

  void Add(const std::filesystem::path& file, const std::string& name);

  std::string name_;
  std::string kind_;
  Catalogue catalogue_;
  std::vector<std::unique_ptr<BagFile>> files_;
  Time last_{};
};

}  // namespace skopos::recording
