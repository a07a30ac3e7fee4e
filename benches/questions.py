"""Times a loop of questions about single agents.

Takes the questions, as "proposer,receiver" with spaces between, and a file in the text format
with seats. Prints the seconds, then each gain.
"""

import sys
import time

from twosided import Market


def main() -> None:
    agents = [[int(name) for name in pair.split(",")] for pair in sys.argv[1].split()]
    market = Market.from_file(sys.argv[2], seats=True)

    def ask(number: int, proposer: int, receiver: int) -> int:
        match number % 5:
            case 0:
                return market.alone(receiver).gain
            case 1:
                return market.alone(receiver, shorten=True).gain
            case 2:
                return market.accomplice(proposer, receiver).gain
            case 3:
                return market.pair(proposer, receiver).gain
            case _:
                return market.one_for_all(proposer).gain

    start = time.process_time()
    gains = [ask(number, *pair) for number, pair in enumerate(agents)]
    print(time.process_time() - start, *gains, sep="\n")


if __name__ == "__main__":
    main()
