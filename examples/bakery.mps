* A made-up bakery plans a day: how many trays of each product earn the most?
NAME          BAKERY
OBJSENSE
    MAX
ROWS
 N  profit
 L  flour
 L  butter
 L  oven
 L  labour
 G  orders
COLUMNS
    bread     profit            18.0   flour              6.0
    bread     oven               0.8   labour             0.4
    bread     orders             1.0
    rolls     profit            15.0   flour              3.0
    rolls     butter             0.5   oven               0.4
    rolls     labour             0.8   orders             1.0
    brioche   profit            30.0   flour              3.0
    brioche   butter             2.0   oven               0.5
    brioche   labour             1.0
    cake      profit            26.0   flour              2.0
    cake      butter             2.0   oven               1.0
    cake      labour             1.5
RHS
    limits    flour            150.0   butter            25.0
    limits    oven              24.0   labour            24.0
    limits    orders            15.0
BOUNDS
 LO demand    cake               2.0
 UP demand    brioche           12.0
ENDATA
