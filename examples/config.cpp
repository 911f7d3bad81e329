// Reads a configuration file and lists the full names of its settings.
//
//     # A comment runs to the end of its line.
//     title = "Say \"hello\"";
//     server { ports = [80, 443]; verbose = false; }
#include <cctype>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <utility>

namespace config {

class SyntaxError : public std::runtime_error {
  public:
    SyntaxError(const char *expected, std::size_t offset)
        : std::runtime_error(std::string("expected ") + expected + " at offset " +
                             std::to_string(offset)) {
    }
};

class Reader {
  public:
    explicit Reader(std::string text) : text_(std::move(text)) {
    }

    // Returns one dotted name a line. Throws SyntaxError.
    std::string readFile() {
        skipLayout();
        while (!atEnd())
            readSetting("");
        return names_;
    }

  private:
    void readSetting(const std::string &prefix) {
        const std::string name = prefix + readName();
        skipLayout();
        if (consume('{')) {
            readGroup(name + '.');
        } else {
            expect('=', "'=' or '{'");
            skipLayout();
            readValue();
            expect(';', "';'");
            names_ += name + '\n';
        }
        skipLayout();
    }

    void readGroup(const std::string &prefix) {
        skipLayout();
        while (!consume('}'))
            readSetting(prefix);
    }

    std::string readName() {
        if (!std::isalpha(peek()) && peek() != '_')
            fail("a name");
        const std::size_t start = offset_++;
        while (std::isalnum(peek()) || peek() == '_')
            ++offset_;
        return text_.substr(start, offset_ - start);
    }

    void readValue() {
        if (peek() == '"')
            readString();
        else if (peek() == '[')
            readList();
        else if (!consume("true") && !consume("false"))
            readInteger();
        skipLayout();
    }

    void readList() {
        expect('[', "a list");
        skipLayout();
        if (consume(']'))
            return;
        readValue();
        while (consume(',')) {
            skipLayout();
            readValue();
        }
        expect(']', "',' or ']'");
    }

    void readString() {
        expect('"', "a string");
        while (!consume('"')) {
            if (atEnd() || peek() == '\n')
                fail("a closing quote");
            if (!consume('\\'))
                ++offset_;
            else if (!consume('"') && !consume('\\') && !consume('n'))
                fail("an escape");
        }
    }

    void readInteger() {
        consume('-');
        if (!std::isdigit(peek()))
            fail("a value");
        while (std::isdigit(peek()))
            ++offset_;
    }

    void skipComment() {
        while (!atEnd() && !consume('\n'))
            ++offset_;
    }

    void skipLayout() {
        for (;;) {
            if (consume('#'))
                skipComment();
            else if (std::isspace(peek()))
                ++offset_;
            else
                return;
        }
    }

    bool atEnd() const {
        return offset_ == text_.size();
    }

    int peek() const {
        return atEnd() ? EOF : static_cast<unsigned char>(text_[offset_]);
    }

    bool consume(char wanted) {
        if (peek() != wanted)
            return false;
        ++offset_;
        return true;
    }

    bool consume(const std::string &word) {
        if (text_.compare(offset_, word.size(), word) != 0)
            return false;
        offset_ += word.size();
        return true;
    }

    void expect(char wanted, const char *description) {
        if (!consume(wanted))
            fail(description);
    }

    [[noreturn]] void fail(const char *expected) const {
        throw SyntaxError(expected, offset_);
    }

    std::string text_;
    std::size_t offset_ = 0;
    std::string names_;
};

} // namespace config

int main() {
    try {
        std::string text;
        char block[256];
        while (const std::size_t count = std::fread(block, 1, sizeof block, stdin))
            text.append(block, count);
        std::fputs(config::Reader(std::move(text)).readFile().c_str(), stdout);
        return 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "config: %s\n", error.what());
        return 1;
    }
}
