import java.nio.file.Path;
import org.antlr.v4.runtime.*;

/** Builds the tree of a file with a generated parser: Parse LEXER PARSER RULE FILE ROUNDS. */
public class Parse {
    public static void main(String[] arguments) throws Exception {
        int rounds = Integer.parseInt(arguments[4]);
        double shortest = Double.MAX_VALUE;
        for (int round = 0; round < rounds; round++) {
            long began = System.nanoTime();
            CharStream text = CharStreams.fromPath(Path.of(arguments[3]));
            Lexer lexer = (Lexer) Class.forName(arguments[0]).getConstructor(CharStream.class).newInstance(text);
            TokenStream tokens = new CommonTokenStream(lexer);
            Parser parser = (Parser) Class.forName(arguments[1]).getConstructor(TokenStream.class).newInstance(tokens);
            parser.getClass().getMethod(arguments[2]).invoke(parser);
            if (parser.getNumberOfSyntaxErrors() > 0) {
                System.exit(2);
            }
            shortest = Math.min(shortest, (System.nanoTime() - began) / 1e9);
        }
        if (rounds > 1) {
            System.err.println("seconds: " + shortest);
        }
    }
}
