"""Our own error numbers, from 401 so that they never clash with A9812's."""

NOT_FINITE = 401
NO_SOLUTION = 402
NOT_POSITIVE = 403
NEGATIVE = 404
NOT_RISING = 405
OUT_OF_RANGE = 406
