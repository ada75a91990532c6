@lists
Feature: Lists, updates and the map

  @req:streetmanager.list.permit-filters
  Scenario: Permits are filtered
    Given a minor permit that is granted
    Then the list of permits can be filtered:
      | filter                            | keeps it           | drops it   |
      | status                            | refused or granted | submitted  |
      | work_status                       | planned            | completed  |
      | work_category                     | minor              | standard   |
      | usrn                              | its street         | 99999998   |
      | start_date_created                | last month         | next year  |
      | end_date_created                  | next year          | last month |
      | work_start_date_from              | last month         | next year  |
      | work_end_date_to                  | next year          | last month |
      | is_early_start                    | true               |            |
      | is_deemed                         |                    | true       |
      | is_high_impact_traffic_management |                    | true       |
      | street_descriptor                 |                    | qqqqq      |
      | organisation                      |                    | qqqqq      |

  @req:streetmanager.list.others
  Scenario: Works and alterations are listed
    Given a standard permit that is granted
    When the promoter changes the description
    Then the promoter finds it among the works
    And the list of alterations can be filtered:
      | filter                | keeps it  | drops it |
      | alteration_status     | submitted | granted  |
      | work_category         | standard  | minor    |
      | is_duration_extension |           | true     |

  @req:streetmanager.list.others
  Scenario: Forward plans are listed
    When the promoter raises a forward plan
    Then the list of forward plans can be filtered:
      | filter               | keeps it   | drops it  |
      | forward_plan_status  | raised     | cancelled |
      | work_start_date_from | last month | next year |

  @req:streetmanager.list.sorting
  Scenario: Permits are sorted
    Given a PAA that is submitted
    And a minor permit that is submitted
    Then the permits can be sorted both ways by date_created
    And the permits can be sorted both ways by deadline_date

  @req:streetmanager.list.paging
  Scenario: A page has 25 rows
    Then the promoter's first page is full unless it is the last

  @req:streetmanager.list.paging @control
  Scenario: A list is read page by page
    Given a newcomer, who is a planner of a new promoter
    And the newcomer has 30 permits
    Then the newcomer's pages are:
      | offset | rows | more | total |
      | 0      | 25   | yes  | 30    |
      | 25     | 5    | no   | 30    |

  @req:streetmanager.list.count-cap @control
  Scenario: The count stops at 501, and the rows do not
    Given a newcomer, who is a planner of a new promoter
    And the newcomer has 530 permits
    Then the newcomer's pages are:
      | offset | rows | more | total |
      | 500    | 25   | yes  | 501   |
      | 525    | 5    | no   | 501   |

  @req:streetmanager.updates.polling
  Scenario: A system polls for what has changed
    Given a minor permit that is submitted
    Then polling finds the work's updates, unless the promoter's own are excluded
    And a poll of an hour last month does not find them

  @req:streetmanager.updates.paging
  Scenario: Updates come in pages
    Given a minor permit that is submitted
    And the promoter comments on the work
    And the promoter cancels the permit
    Then a page of one update points to the next

  @req:streetmanager.updates.paging @control
  Scenario: A page has 100 updates unless more are asked for
    Given a newcomer, who is a planner of a new promoter
    And the newcomer has 101 permits
    Then the newcomer's poll gives 100 updates, and more with a page_size of 250

  @req:streetmanager.updates.permit-search
  Scenario: Permits are fetched by their works' references
    Given a minor permit that is submitted
    Then a search of the Event API finds its permit

  @req:streetmanager.map.bounding-box
  Scenario: Works are on the map
    Given a minor permit that is granted
    Then the map of works shows it at its site, and not 500 m away

  @req:streetmanager.map.bounding-box
  Scenario: Forward plans are on the map
    Given the promoter raises a forward plan
    Then the map of forward plans shows it at its site, and not 500 m away
