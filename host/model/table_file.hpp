// The files of numbers that a model's `table` lines name.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace grossone::model {

/// Decimals.
struct TableFile {
  std::string low;
  std::string high;
  /// Rising from `low` to `high`. Empty if they are evenly spaced.
  std::vector<std::string> arguments;
  std::vector<std::string> values;
};

/// Where a model's files lie, and those that it has read.
struct TableFolder {
  std::filesystem::path path;
  bool allow_outside = false;
  /// By their real paths.
  std::map<std::filesystem::path, std::shared_ptr<const TableFile>> files;
  /// The same, as the model names them.
  std::vector<std::string> names;

  /// Takes XPPAUT's format or two columns. A file is read once, however many tables share it.
  /// Throws InputError.
  std::shared_ptr<const TableFile> read(const std::string& file);
};

}  // namespace grossone::model
