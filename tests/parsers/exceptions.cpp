// Type names such as map<int,list<text>>, cut out as std::string and refused by exceptions.
#include <stdexcept>
#include <string>
#include <utility>

namespace schema {

class TypeParser {
  public:
    explicit TypeParser(std::string source) : m_source(std::move(source)) {
    }

    void parseAll() {
        parseType();
        if (m_index != m_source.size())
            throw std::invalid_argument("text after the type");
    }

  private:
    void parseType() {
        const std::string word = takeWord();
        if (word == "list") {
            require('<');
            parseType();
            require('>');
        } else if (word == "map") {
            require('<');
            parseType();
            require(',');
            parseType();
            require('>');
        } else if (word != "int" && word != "text") {
            throw std::invalid_argument("unknown type " + word);
        }
    }

    std::string takeWord() {
        std::string word;
        while (m_index < m_source.size() && m_source[m_index] >= 'a')
            word += m_source[m_index++];
        return word;
    }

    void require(char mark) {
        if (m_source.at(m_index++) != mark) // at() throws at the end
            throw std::invalid_argument(std::string("expected ") + mark);
    }

    std::string m_source;
    std::size_t m_index = 0;
};

bool isType(const char *source) {
    try {
        TypeParser(source).parseAll();
        return true;
    } catch (const std::logic_error &) {
        return false;
    }
}

} // namespace schema
