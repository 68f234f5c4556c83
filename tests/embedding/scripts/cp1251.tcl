list слово
