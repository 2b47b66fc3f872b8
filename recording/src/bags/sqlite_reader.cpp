#include "bags/sqlite_reader.hpp"

#include <sqlite3.h>

#include <utility>

#include "bags/input_file.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;

// Opening a file as immutable leaves nothing beside it, and works in a folder that is read-only.
// Only a write-ahead log, which a crash leaves, needs more.
std::string AddressOf(const fs::path& file) {
  std::string address = "file:";
  for (const char letter : fs::absolute(file).lexically_normal().string()) {
    address += letter == '%' || letter == '?' || letter == '#' ? fmt::format("%{:02x}", letter)
                                                               : std::string(1, letter);
  }
  std::error_code no_log;
  const bool has_log = fs::file_size(file.string() + "-wal", no_log) > 0 && !no_log;
  return address + (has_log ? "?mode=ro" : "?immutable=1");
}

class Database {
 public:
  Database(const fs::path& file, std::string name) : name_(std::move(name)) {
    sqlite3* handle = nullptr;
    const int status = sqlite3_open_v2(AddressOf(file).c_str(), &handle,
                                       SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, nullptr);
    handle_.reset(handle);
    if (status != SQLITE_OK) Fail();
    sqlite3_limit(handle, SQLITE_LIMIT_LENGTH, static_cast<int>(kMaxRecordBytes));
    // A view could run a query of the file's own, which need never end.
    sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  }

  sqlite3* get() const { return handle_.get(); }

  [[noreturn]] void Fail() const {
    throw InputError(
        fmt::format("{} is not a usable rosbag2 database: {}", name_, sqlite3_errmsg(get())));
  }

 private:
  std::string name_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, &sqlite3_close_v2};
};

class Query {
 public:
  Query(const Database& database, const char* text) : database_(database) {
    sqlite3_stmt* statement = nullptr;
    if (sqlite3_prepare_v2(database.get(), text, -1, &statement, nullptr) != SQLITE_OK) {
      database.Fail();
    }
    statement_.reset(statement);
  }

  void Restart(std::int64_t parameter) {
    sqlite3_reset(statement_.get());
    sqlite3_bind_int64(statement_.get(), 1, parameter);
  }

  bool NextRow() {
    const int status = sqlite3_step(statement_.get());
    if (status != SQLITE_ROW && status != SQLITE_DONE) database_.Fail();
    return status == SQLITE_ROW;
  }

  std::int64_t Integer(int column) { return sqlite3_column_int64(statement_.get(), column); }
  Time GetTime(int column) { return LogTime(std::max<std::int64_t>(Integer(column), 0)); }

  std::string_view Bytes(int column) {
    const void* data = sqlite3_column_blob(statement_.get(), column);
    return {static_cast<const char*>(data),
            static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
  }

 private:
  const Database& database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_{nullptr, &sqlite3_finalize};
};

using TopicsById = std::map<std::int64_t, int>;

// The data is fetched apart, so that topics that are not wanted cost next to nothing.
class SqliteCursor final : public Cursor {
 public:
  SqliteCursor(const Database& database, const TopicsById& topics, Time from)
      : topics_(topics),
        rows_(database,
              "SELECT id, topic_id, timestamp FROM messages WHERE timestamp >= ? "
              "ORDER BY timestamp, id"),
        data_(database, "SELECT data FROM messages WHERE id = ?") {
    rows_.Restart(from.count());
  }

  std::optional<Message> Next(const TopicSet& wanted) override {
    while (rows_.NextRow()) {
      const auto topic = topics_.find(rows_.Integer(1));
      if (topic == topics_.end() || !wanted[topic->second]) continue;
      data_.Restart(rows_.Integer(0));
      if (data_.NextRow())
        return Message{topic->second, rows_.GetTime(2), std::string(data_.Bytes(0))};
    }
    return std::nullopt;
  }

 private:
  const TopicsById& topics_;
  Query rows_;
  Query data_;
};

class SqliteFile final : public BagFile {
 public:
  SqliteFile(const fs::path& file, std::string name, Catalogue& catalogue)
      : database_(file, std::move(name)) {
    Query topics(database_, "SELECT id, name, type, serialization_format FROM topics");
    while (topics.NextRow()) {
      const int topic = catalogue.Find(topics.Bytes(1), topics.Bytes(2), topics.Bytes(3));
      topics_[topics.Integer(0)] = topic;
      catalogue.Count(topic, 0);
    }
    Block block;
    Query rows(database_, "SELECT topic_id, timestamp FROM messages");
    while (rows.NextRow()) {
      const auto topic = topics_.find(rows.Integer(0));
      if (topic == topics_.end()) continue;
      block.Include(topic->second, rows.GetTime(1));
      catalogue.Count(topic->second, 1);
    }
    if (block.topic_bits != 0) catalogue.blocks.push_back(block);
  }

  std::unique_ptr<Cursor> Read(const Block& /*block*/, Time from) const override {
    return std::make_unique<SqliteCursor>(database_, topics_, from);
  }

 private:
  Database database_;
  TopicsById topics_;
};

}  // namespace

std::unique_ptr<BagFile> OpenSqliteBag(const fs::path& file, std::string name,
                                       Catalogue& catalogue) {
  return std::make_unique<SqliteFile>(file, std::move(name), catalogue);
}

}  // namespace skopos::recording
