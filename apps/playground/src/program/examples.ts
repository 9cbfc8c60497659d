const BAKERY = `\\ Trays to bake today
Maximize
 profit: 18 bread + 15 rolls + 30 buns
Subject To
 flour:  6 bread + 3 rolls + 3 buns <= 150
 butter: 0.5 rolls + 2 buns <= 24
 labour: 0.4 bread + 0.8 rolls + buns <= 24
 orders: bread + rolls >= 15
Bounds
 buns <= 12
End`;

const SHIPPING = `\\ From two plants to three towns
Minimize
 cost: 4 a1 + 6 a2 + 9 a3
     + 5 b1 + 3 b2 + 7 b3
Subject To
 plant_a: a1 + a2 + a3 <= 60
 plant_b: b1 + b2 + b3 <= 50
 town_1:  a1 + b1 >= 30
 town_2:  a2 + b2 >= 40
 town_3:  a3 + b3 >= 25
End`;

const PORTFOLIO = `\\ The least variance for a return of 6%
Minimize
 variance: 0.04 stocks^2 + 0.0025 bonds^2
  + 0.0225 gold^2 + 0.002 stocks * bonds
  - 0.006 stocks * gold
Subject To
 budget: stocks + bonds + gold = 1
 return: 9 stocks + 3 bonds + 5 gold >= 6
End`;

const OVERBOOKED = `\\ More is promised than can be made
Maximize
 profit: 30 chairs + 70 tables
Subject To
 hours:  2 chairs + 5 tables <= 100
 timber: chairs + 3 tables <= 90
 chairs_sold: chairs >= 30
 tables_sold: tables >= 10
End`;

export const EXAMPLES: Record<string, string> = {
  "A bakery's plan": BAKERY,
  Shipping: SHIPPING,
  "A portfolio, which is quadratic": PORTFOLIO,
  "An impossible order book": OVERBOOKED,
};
